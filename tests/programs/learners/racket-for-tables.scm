;; Loops over tables, and loops that give one item or a table.
#lang racket
(define prices (for/hash ([name '(tea)] [price (in-naturals 4)]) (values name price)))
(for/list ([(name price) prices]) (list name price))    ;=> '((tea 4))
(for*/list ([(name price) (in-hash prices)] [count (in-inclusive-range 1 2)]) (* count price))
;=> '(4 8)
(list (hash-ref (hash-update prices 'tea add1) 'tea) (hash-ref prices 'tea)) ;=> '(5 4)
(hash-ref (hash-update prices 'jam add1 0) 'jam)        ;=> 1
(for/first ([n (in-naturals)] #:when (> (* n n) 50)) n) ;=> 8
(list (for/last ([n '(1 2 3)]) (- n)) (for/last ([n '()]) n) (for/first ([n '()]) n))
;=> '(-3 #f #f)
(stream->list (stream-take (stream-filter odd? (in-naturals)) 3)) ;=> '(1 3 5)
