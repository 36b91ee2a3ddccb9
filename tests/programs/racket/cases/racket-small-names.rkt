#lang racket
(list (implies #f 1) (procedure-arity cons) (vector-member 5 #(4 5)) (for*/and ([a 2] [b 2]) (< a 2)))
;=> '(#t 2 1 #t)
