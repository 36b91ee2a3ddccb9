;; delay-force chains and jumping loops do not deepen the continuation.
(import (scheme base) (scheme lazy) (cinq control))

(define (same-depth? depth-after) (let* ((a (depth-after 10)) (b (depth-after 300))) (= a b)))
(define (chain n) (if (= n 0) (delay (stack-depth)) (delay-force (chain (- n 1)))))
(same-depth? (lambda (n) (force (chain n))))            ;=> #t
(define (nested n) (if (= n 0) (delay (stack-depth)) (delay (force (nested (- n 1))))))
(same-depth? (lambda (n) (force (nested n))))           ;=> #f
(define (jump n)
  (let ((again (call/cc values)))
    (set! n (- n 1))
    (if (= n 0) (stack-depth) (again again))))
(same-depth? jump)                                      ;=> #t
(define (last-depth n)
  (let ((depth 0)) (for-each (lambda (x) (set! depth (stack-depth))) (make-list n 0)) depth))
(same-depth? last-depth)                                ;=> #t
