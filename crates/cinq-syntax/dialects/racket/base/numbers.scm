;; Numbers.

(define double-flonum? flonum?)
(define inexact-real? flonum?)
(define (single-flonum? value) #f)
(define (real->double-flonum x) (exact->inexact (%require 'real->double-flonum real? x)))

(define (integer-length n)
  (%require 'integer-length exact-integer? n)
  (let ((magnitude (if (< n 0) (bitwise-not n) n)))
    (if (= magnitude 0) 0 (string-length (number->string magnitude 2)))))

(define (integer-sqrt/remainder n)
  (let ((root (integer-sqrt n))) (values root (- n (* root root)))))

(define (bitwise-bit-set? n index)
  (odd? (arithmetic-shift n (- index))))

(define (bitwise-bit-field n start end)
  (bitwise-and (arithmetic-shift n (- start)) (- (arithmetic-shift 1 (- end start)) 1)))
