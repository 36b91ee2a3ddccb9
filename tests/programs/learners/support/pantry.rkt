;; A module with private state, a macro and submodules.
#lang racket
(provide stock! stock-level restocking (rename-out [shelf-name shelf]))
(define level 0)
(define shelf-name 'top)
(define (step n) (* 2 n))
(define (stock! n) (set! level (+ level (step n))))
(define (stock-level) level)
(define-syntax restocking (syntax-rules () [(_ n) (begin (stock! (step n)) (stock-level))]))
(displayln "pantry opened")
(module+ main (displayln "pantry main"))
(module+ test (displayln "pantry test"))
