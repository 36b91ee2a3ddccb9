;; Written by a model. The results are those of Racket 8.7.
;; options: --test
;; long
#lang racket

(provide drive)

(struct rover (at dir) #:transparent)
(define (drive s)
  (for/fold ([r (rover 0 +i)] #:result (list (real-part (rover-at r)) (imag-part (rover-at r)))) ([c s])
    (case c
      [(#\L) (struct-copy rover r [dir (* +i (rover-dir r))])]
      [(#\A) (struct-copy rover r [at (+ (rover-at r) (rover-dir r))])]
      [else (raise-argument-error 'drive "L or A" c)])))

(module+ test
  (require rackunit rackunit/text-ui)
  (define suite
    (test-suite "rover tests"
      (test-equal? "case 1" (drive "AALA") '(-1 2))
      (test-case "case 2" (check-exn #rx"L or A" (λ () (drive "X"))))))
  (run-tests suite))
;=> 2 success(es) 0 failure(s) 0 error(s) 2 test(s) run
;=> 0
