;; Higher-order style: home-made folds, curried stages and composed closures.
(define fold-back
  (lambda (f seed xs)
    (if (null? xs) seed (f (car xs) (fold-back f seed (cdr xs))))))

(define fold-along
  (lambda (f seed xs)
    (if (null? xs) seed (fold-along f (f seed (car xs)) (cdr xs)))))

(define span
  (lambda (from to)
    (if (> from to) '() (cons from (span (+ from 1) to)))))

(define mapping
  (lambda (f)
    (lambda (xs) (fold-back (lambda (x rest) (cons (f x) rest)) '() xs))))

(define keeping
  (lambda (ok?)
    (lambda (xs) (fold-back (lambda (x rest) (if (ok? x) (cons x rest) rest)) '() xs))))

(define expanding
  (lambda (f)
    (lambda (xs) (fold-back (lambda (x rest) (append (f x) rest)) '() xs))))

(define pipeline
  (lambda stages
    (fold-along (lambda (before stage) (lambda (x) (stage (before x))))
                (lambda (x) x)
                stages)))

(define on-pair (lambda (f) (lambda (p) (f (car p) (cdr p)))))
(define multiple-of? (lambda (n) (lambda (x) (zero? (remainder x n)))))
(define negate (lambda (ok?) (lambda (x) (not (ok? x)))))

(define coprime-squares
  (pipeline (lambda (n) (span 1 n))
            (expanding (lambda (a) ((mapping (lambda (b) (cons a b))) (span 1 a))))
            (keeping (on-pair (lambda (a b) (= (gcd a b) 1))))
            (mapping (on-pair (lambda (a b) (+ (* a a) (* b b)))))
            (keeping (negate (multiple-of? 5)))
            (keeping odd?)
            (lambda (xs) (fold-along + 0 xs))))

(display (fold-along + 0 ((mapping coprime-squares) (span 1 170))))
(newline)
