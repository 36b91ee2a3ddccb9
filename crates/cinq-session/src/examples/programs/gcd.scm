;; Euclid's algorithm calls itself, yet its process is a loop: the call is the
;; last thing it does. See the flat shape with
;;   cinq trace examples/gcd.scm --format process
(define (gcd m n)
  (if (= n 0)
      m
      (gcd n (remainder m n))))

(gcd 1386 546)                                ;=> 42
;; Neighbouring Fibonacci numbers take the most rounds for their size.
(gcd 89 55)                                   ;=> 1
