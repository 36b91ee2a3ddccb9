#!/usr/bin/env guile
!#
;; A script's header for the shell, and queues.
(use-modules (ice-9 q))
(define (show . all) (write all) (newline))
(define q (make-q))
(show (q? q) (q? '(1)) (catch 'q-empty (lambda () (deq! q)) (lambda (key . rest) key)))
(begin (q-push! q 2) (enq! q 3) (q-push! q 1) (show (q-length q) (q-front q) (q-rear q) q))
(let* ((a (deq! q)) (b (q-pop! q)) (c (deq! q))) (show a b c q (primitive-eval '(+ 1 2))))
;=> (#t #f q-empty)
;=> (3 1 3 ((1 2 3) 3))
;=> (1 2 3 (() . #f) 3)
