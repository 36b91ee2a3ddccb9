;; Every call lengthens the environment, but finding an old name does not take ever longer.
;; options: --scope dynamic
;; long
(define unit 1)
(define (count n sum) (if (= n 0) sum (count (- n 1) (+ sum unit))))
(define (climb n) (if (= n 0) 0 (+ (climb (- n 1)) unit)))
(count 100000 0)                   ;=> 100000
(let ((unit 2)) (count 100000 0))  ;=> 200000
(let ((unit 3)) (climb 100000))    ;=> 300000
