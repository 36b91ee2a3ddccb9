;; Written by a model. The results are those of Racket 8.7.
;; long
#lang racket
(struct money (cents)
  #:guard (λ (c who) (if (integer? c) c (error who "not whole: ~e" c)))
  #:methods gen:custom-write
  [(define (write-proc m port mode) (fprintf port "$~a" (~r (/ (money-cents m) 100) #:precision '(= 2))))])
(define split
  (case-lambda [(m) (split m 2)]
               [(m n) (for/list ([i n]) (money (quotient (+ (money-cents m) i) n)))]))
(displayln (split (money 1000) 3))
(displayln (split (money 5)))
(with-handlers ([exn? exn-message]) (money 1/2))
;=> ($3.33 $3.33 $3.34)
;=> ($0.02 $0.03)
;=> "money: not whole: 1/2"
