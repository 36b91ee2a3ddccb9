#lang racket
(define (cost order)
  (match order
    [`,n #:when (number? n) n]
    [`(twice ,x) (* 2 (cost x))]
    [(list 'all xs ...) (apply + (map cost xs))]
    [(? symbol?) 1]))
(cost '(all 3 (twice 4) tea))
(match-let ([(cons a b) '(1 . 2)]) (+ a b))
(match* (1 '(2)) [(a (list b)) (- a b)])
;=> 12
;=> 3
;=> -1
