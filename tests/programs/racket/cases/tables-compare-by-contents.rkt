#lang racket
(equal? (hash-set (hash) (quote a) 1) (hash (quote a) 1))
(equal? (make-hash) (make-hash))
;=> #t
;=> #t
