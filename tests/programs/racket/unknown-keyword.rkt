;; A keyword that the procedure does not take is named.
;; error: f: it does not take the keyword argument #:a
;; at: 6:1
#lang racket
(define (f . xs) xs)
(f #:a 1)
