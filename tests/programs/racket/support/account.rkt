#lang racket
(provide (contract-out [halve (-> even? integer?)] [struct coin ([value positive?])]))
(struct coin (value) #:transparent)
(define (halve n) (/ n 2))
(halve 3)
