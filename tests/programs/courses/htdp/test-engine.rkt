#lang racket
;; The teaching languages' checks wait for `(test)`.
(require test-engine/racket-tests)
(check-expect (twice 2) 4)
(check-error (error 'twice "no ~a" 1) "twice: no 1")
(check-within (twice 0.5) 1 0.1)
(define (twice n) (* 2 n))
(test)
;=> All 3 tests passed!
