;; Written by a model. The results are those of Racket 8.7.
;; options: --test
;; long
#lang racket

(provide steps)

(require racket/generator)
(define (steps n) (sequence-length (in-generator (let loop ([n n]) (unless (= n 1) (yield n) (loop (if (odd? n) (+ 1 (* 3 n)) (/ n 2))))))))

(module+ test
  (require rackunit rackunit/text-ui)
  (define suite
    (test-suite "hailstone tests"
      (test-equal? "case 1" (steps 6) 8)
      (test-case "case 2" (check-eqv? (steps 1) 0))))
  (run-tests suite))
;=> 2 success(es) 0 failure(s) 0 error(s) 2 test(s) run
;=> 0
