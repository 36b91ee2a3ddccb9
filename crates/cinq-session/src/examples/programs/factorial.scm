(define (fact n)
  (if (= n 0)
      1
      (* n (fact (- n 1)))))

;; Above, each multiplication waits on the stack for the call inside it.
;; Here the product travels as an argument, so nothing waits.
(define (fact-iter n)
  (define (loop n product)
    (if (= n 0)
        product
        (loop (- n 1) (* n product))))
  (loop n 1))

;; In continuation-passing style the stack stays flat too, but the waiting
;; multiplications have only moved: they are a growing chain of closures.
(define (fact-cps n)
  (define (loop n k)
    (if (= n 0)
        (k 1)
        (loop (- n 1) (lambda (v) (k (* n v))))))
  (loop n (lambda (v) v)))

(fact 10)                                     ;=> 3628800
(fact-iter 10)                                ;=> 3628800
(fact-cps 10)                                 ;=> 3628800
