;; The bodies of `match`, calls with keywords, and nested loops all run in constant depth.
;; long
#lang racket
(import (only (cinq control) stack-depth))
(struct pair-of (a b))
(define (down n #:by [by 1])
  (match (pair-of n (list n))
    [(pair-of 0 _) (stack-depth)]
    [(pair-of (? odd?) (list (app - m) ...)) (down (- n by) #:by by)]
    [(or (pair-of m _) (list m)) #:when (> m 0) (match-let ([(list k) (list m)]) (down (- k by)))]))
(= (down 4) (down 400))                                 ;=> #t
(define (deepest n) (for*/fold ([most 0]) ([i n] [j (in-range 3)] #:when (odd? j)) (max most (stack-depth))))
(= (deepest 1) (deepest 100))                           ;=> #t
