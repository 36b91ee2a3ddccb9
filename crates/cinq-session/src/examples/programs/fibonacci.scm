;; Time and space are different costs. Measure both with
;;   cinq depth examples/fibonacci.scm --call '(fib n)' --call '(fib-iter n)' --for n=5..15

;; The calls form a tree. Steps grow with its size, which is exponential, but
;; depth only with its height, since one branch is explored at a time.
(define (fib n)
  (if (< n 2)
      n
      (+ (fib (- n 1))
         (fib (- n 2)))))

;; Two neighbours are all there is to remember: linear steps, constant depth.
(define (fib-iter n)
  (define (loop left this next)
    (if (= left 0)
        this
        (loop (- left 1) next (+ this next))))
  (loop n 0 1))

(fib 10)                                      ;=> 55
(fib-iter 10)                                 ;=> 55
(fib-iter 100)                                ;=> 354224848179261915075
