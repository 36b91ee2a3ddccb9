;; Provides everything that it defines.
#lang racket
(provide (all-defined-out))
(struct disc (radius))
(define sides 4)
(define (perimeter n) (* sides n))
(define (last items) 'shapes-last)
