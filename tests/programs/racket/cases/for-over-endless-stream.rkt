#lang racket
(define (from n) (stream-cons n (from (+ n 1))))
(for/list ([x (from 0)] [i 3]) x)
;=> '(0 1 2)
