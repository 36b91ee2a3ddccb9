;; The SICP language has the same form of error.
;; error: withdraw: only 5 left
#lang sicp
(error 'withdraw "only ~a left" 5)
