#lang racket
(define/contract (longest words) (-> (listof string?) (or/c #f string?))
  (and (pair? words) (argmax string-length words)))
(longest '("fig" "melon"))
;=> "melon"
