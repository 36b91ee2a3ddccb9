;; How rackunit counts and goes on. The results are those of Racket 8.7.
#lang racket
(require rackunit rackunit/text-ui)
(define (fail? n) (odd? n))
(define-simple-check (check-odd n) (fail? n))
(define inner (test-suite "inner" (check-odd 1) (check-match '(1 2) (list a b) (< a b))))
(run-tests (test-suite "outer" #:before (λ () (displayln "before"))
             inner
             (test-case "one test" (check-within (list 1.0) (list 1.01) 0.1) (check-pred even? 2))
             (test-exn "message" #rx"boom" (λ () (error "boom")))))
;=> before
;=> 4 success(es) 0 failure(s) 0 error(s) 4 test(s) run
;=> 0
(run-tests (test-suite "wrong" (check-odd 2) (check-true (car 1)) (check-false #f)) 'quiet)
;=> 2
(test-case "ends at its first failure" (check-eq? 1 2) (displayln "not shown"))
(for-each check-equal? '(1 2) '(1 2))
(test-begin 'value)                                     ;=> 'value
