;; The commonest procedures of math/base and math/number-theory.

(define (sum numbers) (apply + numbers))
(define phi.0 1.618033988749895)
(define euler.0 2.718281828459045)
(define (random-natural bound) (random bound))
(define (random-integer low high) (random low high))

(define (divides? divisor n)
  (if (= divisor 0) (= n 0) (= (remainder n divisor) 0)))

(define (coprime? . numbers)
  (= (apply gcd numbers) 1))

;; The least factor of n that is at least `from`, by trial division.
(define (%factor n from)
  (cond ((> (* from from) n) n)
        ((divides? from n) from)
        (else (%factor n (+ from (if (= from 2) 1 2))))))

(define (prime? n)
  (let ((n (abs (%require 'prime? exact-integer? n))))
    (and (> n 1) (= (%factor n 2) n))))

(define (next-prime n) (if (prime? (+ n 1)) (+ n 1) (next-prime (+ n 1))))
(define (prev-prime n) (if (prime? (- n 1)) (- n 1) (prev-prime (- n 1))))

(define (nth-prime index)
  (for/fold ((prime 2)) ((count (in-range (%expect 'nth-prime 'count index)))) (next-prime prime)))

(define (factorize n)
  (let next ((n (%expect 'factorize 'count n)) (from 2))
    (if (< n 2)
        '()
        (let ((prime (%factor n from)))
          (do ((n n (quotient n prime)) (power 0 (+ power 1)))
              ((not (divides? prime n)) (cons (list prime power) (next n prime))))))))

(define (prime-divisors n) (map car (factorize n)))
(define (prime-exponents n) (map cadr (factorize n)))

(define (divisors n)
  (sort (for/fold ((found (if (= n 0) '() '(1)))) ((factor (in-list (factorize (abs n)))))
          (for*/list ((divisor (in-list found)) (power (in-range (+ (cadr factor) 1))))
            (* divisor (expt (car factor) power))))
        <))

(define (totient n)
  (for/fold ((count n)) ((prime (in-list (prime-divisors n)))) (* count (- 1 (/ prime)))))

(define (factorial n)
  (for/product ((factor (in-range (%expect 'factorial 'count n)))) (+ factor 1)))

(define (binomial n k)
  (%expect 'binomial 'count n k)
  (for/product ((index (in-range k))) (/ (- n index) (+ index 1))))

(define (fibonacci n)
  (for/fold ((a 0) (b 1) #:result a) ((count (in-range (%expect 'fibonacci 'count n)))) (values b (+ a b))))

(define (modular-inverse n modulus)
  (let next ((a (modulo n modulus)) (b modulus) (x 1) (y 0))
    (cond ((> b 0) (next b (remainder a b) y (- x (* (quotient a b) y))))
          ((= a 1) (modulo x modulus))
          (else (error 'modular-inverse "expected argument that is coprime to modulus ~a; given ~a" modulus n)))))

(define (modular-expt base power modulus)
  (cond ((< power 0) (modular-expt (modular-inverse base modulus) (- power) modulus))
        ((= power 0) (modulo 1 modulus))
        ((even? power) (modular-expt (modulo (* base base) modulus) (quotient power 2) modulus))
        (else (modulo (* base (modular-expt base (- power 1) modulus)) modulus))))
