#lang racket
(require rackunit rackunit/text-ui)
(define-check (check-small n) (unless (< n 10) (fail-check)))
(run-tests (test-suite "sizes" (check-equal? (+ 2 2) 4) (test-case "three" (check-small 3))))
;=> 2 success(es) 0 failure(s) 0 error(s) 2 test(s) run
;=> 0
