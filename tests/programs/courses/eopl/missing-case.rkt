#lang eopl
;; The clauses are checked even against a datatype further down.
;; error: cases: missing cases for the following variants: b c
(define (f v) (cases t v (a () 1)))
(define-datatype t t? (a) (b) (c))
