;; Sharing lets a small heap spell more than any memory limit would allow.
;; error: display: the value prints as more than 64 MiB
;; long
(display (make-list 100000 (expt 7 100000)))
