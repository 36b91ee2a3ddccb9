;; A definition for include.
(define (triple n) (* 3 n))
