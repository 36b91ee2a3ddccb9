;; Written by a model. The results are those of Racket 8.7.
;; options: --test
;; long
#lang racket

(provide factors)

(require math/base)
(define (factors n) (filter (λ (d) (zero? (remainder n d))) (range 1 (add1 (integer-sqrt n)))))

(module+ test
  (require rackunit rackunit/text-ui)
  (define suite
    (test-suite "factors tests"
      (test-equal? "case 1" (sum (factors 36)) 16)
      (test-equal? "case 2" (last (factors 97)) 1)))
  (run-tests suite))
;=> 2 success(es) 0 failure(s) 0 error(s) 2 test(s) run
;=> 0
