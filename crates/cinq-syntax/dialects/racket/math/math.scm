;; The procedures of racket/math that the common library lacks.

(define (positive-integer? value) (and (integer? value) (> value 0)))
(define (negative-integer? value) (and (integer? value) (< value 0)))
(define (nonpositive-integer? value) (and (integer? value) (<= value 0)))
(define (nonnegative-integer? value) (and (integer? value) (>= value 0)))

(define (order-of-magnitude x)
  (let* ((x (inexact->exact (%require 'order-of-magnitude positive? x)))
         (guess (- (string-length (number->string (numerator x)))
                   (string-length (number->string (denominator x))))))
    (if (< x (expt 10 guess)) (- guess 1) guess)))
