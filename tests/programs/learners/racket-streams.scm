;; Racket's streams, whose first item is lazy too.
#lang racket
(require racket/stream)
(define (from n) (stream-cons n (from (add1 n))))
(stream-first (stream-rest (from 1)))                   ;=> 2
(stream->list (stream-take (stream-map sqr (stream-filter even? (from 1))) 3)) ;=> '(4 16 36)
(list (stream-ref (from 0) 9) (stream-first (stream-tail (from 0) 4))) ;=> '(9 4)
(list (stream-empty? empty-stream) (stream-empty? (from 0))) ;=> '(#t #f)
(stream-empty? (stream-rest (stream-cons (error "never needed") empty-stream))) ;=> #t
(stream-for-each displayln (stream-take (from 7) 2))    ;=> 7
                                                        ;=> 8
(from 0)                                                ;=> #<stream>
