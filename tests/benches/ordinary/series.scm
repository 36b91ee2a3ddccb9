;; Streams from delay and force: smooth numbers and running sums.
(define (head s) (car s))
(define (tail s) (force (cdr s)))

(define (each f s)
  (cons (f (head s)) (delay (each f (tail s)))))

(define (zip-with f a b)
  (cons (f (head a) (head b)) (delay (zip-with f (tail a) (tail b)))))

(define (only ok? s)
  (if (ok? (head s))
      (cons (head s) (delay (only ok? (tail s))))
      (only ok? (tail s))))

(define (union a b)
  (let ((x (head a)) (y (head b)))
    (cond ((< x y) (cons x (delay (union (tail a) b))))
          ((> x y) (cons y (delay (union a (tail b)))))
          (else (cons x (delay (union (tail a) (tail b))))))))

(define (nth s n)
  (if (= n 0) (head s) (nth (tail s) (- n 1))))

(define (counting-from n)
  (cons n (delay (counting-from (+ n 1)))))

;; The numbers with no prime factor but these.
(define (smooth primes)
  (define (multiples primes)
    (let ((these (each (lambda (n) (* n (car primes))) all)))
      (if (null? (cdr primes)) these (union these (multiples (cdr primes))))))
  (define all (cons 1 (delay (multiples primes))))
  all)

(define (running-sums s)
  (letrec ((sums (cons 0 (delay (zip-with + sums s)))))
    sums))

(define (trial n)
  (+ (nth (smooth '(2 3 5 7 11)) n)
     (nth (running-sums (only even? (each (lambda (k) (* k k)) (counting-from 1)))) n)))

(display (apply + (map trial '(3000 5000 7000 9000 11000 13000 15000 17000))))
(newline)
