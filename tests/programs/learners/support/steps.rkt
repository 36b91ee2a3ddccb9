;; A module in the SICP language.
#lang sicp
(#%provide two-up)
(define (two-up n) (inc (inc n)))
