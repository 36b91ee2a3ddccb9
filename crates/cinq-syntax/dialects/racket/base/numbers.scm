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

;; The only exact roots are square roots, and those of 0 and 1.
(define (expt base power)
  (if (or (exact-integer? power) (not (exact-rational? power)) (eqv? power 1/2) (memv base '(0 1)))
      (scheme::expt base power)
      (scheme::expt base (inexact power))))

(define (log z . base)
  (if (or (eqv? z 0) (memv 0 base) (memv 1 base))
      (raise (exn:fail:contract:divide-by-zero "log: division by zero" %marks))
      (apply scheme::log z base)))
