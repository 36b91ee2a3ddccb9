#lang eopl
;; error: cases: variant case `a` for `t` has wrong field count (expected 1, found 2)
(define-datatype t t? (a (x number?)))
(define (f v) (cases t v (a (x y) 1)))
