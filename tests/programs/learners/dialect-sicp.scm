;; #lang sicp writes each top-level value on a line.
#| Notes for the first chapter. |#
#lang sicp
(define (area w h) (* w h))
(area 3 4)                                              ;=> 12
(list 1 (list "two" #\3) nil)                           ;=> (1 ("two" #\3) ())
'done                                                   ;=> done
''a                                                     ;=> (quote a)
(cons true false)                                       ;=> (#t . #f)
(/ 1.0 4)                                               ;=> 0.25
(* 1.0 1e21)                                            ;=> 1e+21
(if false 1)
(define cell (list 1))
(set-car! cell 2)
(for-each identity cell)
(begin (display (list "a" ''b)) (newline))              ;=> (a (quote b))
(map (lambda (f) (f 5)) (list inc dec identity 1+ -1+)) ;=> (6 4 5 6 4)
(let ((start (runtime))) (>= (- (runtime) start) 0))    ;=> #t
(exact-integer? (runtime))                              ;=> #t
(list (random 1) (exact-integer? (random 10)) (inexact? (random 1.0))) ;=> (0 #t #t)
