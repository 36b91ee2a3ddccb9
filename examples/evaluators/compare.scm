;; The metacircular and the analysing evaluator, side by side.
;;
;; Analysis costs steps once and saves them on every round:
;;   cinq depth examples/evaluators/compare.scm --for n=10..50:10 \
;;     --call '(interpreted (sum-loop n))' --call '(analysed (sum-loop n))'
;; An evaluated process keeps its shape, iterative or recursive:
;;   cinq depth examples/evaluators/compare.scm --for n=10..50:10 \
;;     --call '(interpreted (sum-loop n))' --call '(interpreted (sum-recursion n))'
;; long
(load "metacircular.scm")
(load "analysing.scm")

(define interpreted interpret)
(define analysed analyse-and-run)

;; Two programs that add up 1 ... n.
(define (sum-loop n)
  `(let loop ((n ,n) (total 0))
     (cond ((= n 0) total)
           (else (loop (- n 1) (+ total n))))))

(define (sum-recursion n)
  `(let sum ((n ,n))
     (cond ((= n 0) 0)
           (else (+ n (sum (- n 1)))))))

;; The evaluators agree on what programs mean.
(define (both program) (list (interpreted program) (analysed program)))

(both (sum-loop 10))                          ;=> (55 55)
(both (sum-recursion 10))                     ;=> (55 55)
(both '(let* ((x 2) (y (* x x))) (and (< x y) (list 'y y))))
;=> ((y 4) (y 4))
(both '(let ((value 5)) (or #f value)))       ;=> (5 5)
(both '((lambda (first . others) others) 1 2 3))
;=> ((2 3) (2 3))
(both '(let ((x 'outer))
         (define (peek) x)
         (let ((x 'inner)) (peek))))          ;=> (outer outer)
(both '(let ((n 0))
         (define (next!) (set! n (+ n 1)) n)
         (list (next!) (next!))))             ;=> ((1 2) (1 2))
