#lang htdp/asl
(define-struct tally (n))
(define t (make-tally 0))
(define (bump!) (begin (set-tally-n! t (add1 (tally-n t))) (tally-n t)))
(define diary empty)
(define (note! x) (set! diary (cons x diary)))
(for-each (lambda (s) (note! (list s (bump!)))) '(a b))
(check-expect (tally-n t) 2)
diary
t
(build-vector 3 (lambda (i) (let loop ([i i]) (if (zero? i) 1 (* 2 (loop (sub1 i)))))))
;; options: --test
;=> (list (list 'b 2) (list 'a 1))
;=> (make-tally 2)
;=> (vector 1 2 4)
;=> The test passed!
