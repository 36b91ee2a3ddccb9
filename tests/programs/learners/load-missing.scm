;; A file that cannot be loaded is named.
;; error: no-such-exercise
(load "no-such-exercise.scm")
