;; Checks that pass are silent, and evaluate their operands.
#lang racket
(require rackunit)
(define calls 0)
(define (counted x) (set! calls (add1 calls)) x)
(check-equal? (counted (list 1 "a")) '(1 "a"))
(check-equal? (counted 1) 1 "with a message")
(check-eq? (counted 'a) 'a)
(check-eqv? (counted 1.5) 1.5)
(check-= (counted (sqrt 2)) 1.414 0.001)
(check-true (counted #t))
(check-false (counted #f))
(check-exn exn:fail? (λ () (error "refused" (counted 1))))
(test-case "a group of checks"
  (define n (counted 2))
  (check-equal? (* n n) 4))
calls                                                   ;=> 9
