;; A file that loads itself is stopped.
;; error: load: the file keeps loading itself: "load-itself.scm"
(load "load-itself.scm")
