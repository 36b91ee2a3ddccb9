;; amb with no choice left is an error.
;; error: amb
#lang sicp
(let ((x (amb 1 2))) (if (< x 3) (amb) x))
