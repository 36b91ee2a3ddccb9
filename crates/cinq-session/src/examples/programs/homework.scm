;; Problem set 3: processes and orders of growth.
;; See what each answer costs with `cinq explain homework.scm`.

;; 1. The factorial of k.
(define (fact k)
  (if (= k 0)
      1
      (* k (fact (- k 1)))))

;; 2. b to the power e, by squaring, as an iterative process.
(define (square x) (* x x))

(define (power b e)
  (let loop ((b b) (e e) (result 1))
    (cond ((= e 0) result)
          ((even? e) (loop (square b) (/ e 2) result))
          (else (loop b (- e 1) (* result b))))))

;; 3. The Fibonacci numbers.
(define (fib k)
  (if (< k 2)
      k
      (+ (fib (- k 1)) (fib (- k 2)))))

;; 4. A list in reverse order.
(define (backwards xs)
  (if (null? xs)
      '()
      (append (backwards (cdr xs)) (list (car xs)))))

;; 5. The sum of a list, as an iterative process.
(define (total xs)
  (define (add rest sum)
    (if (= (length rest) 0)
        sum
        (add (cdr rest) (+ sum (car rest)))))
  (add xs 0))

(fact 5)                                      ;=> 120
(power 2 10)                                  ;=> 1024
(fib 10)                                      ;=> 55
(backwards '(1 2 3))                          ;=> (3 2 1)
(total '(1 2 3))                              ;=> 6
