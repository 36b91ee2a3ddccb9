;; fluid-let, named-lambda, assert and other small MIT names.
(define rate 1)
(define (cost n) (* n rate))
(list (fluid-let ((rate 5)) (cost 2)) (cost 2))         ;=> (10 2)
(begin (call/cc (lambda (k) (fluid-let ((rate 9)) (k 0)))) rate) ;=> 1
(let ((local 1)) (define (get) local) (fluid-let ((local 2) (rate 3)) (list (get) rate))) ;=> (2 3)
((named-lambda (join a . more) (cons a more)) 1 2)      ;=> (1 2)
(begin (assert (= 1 1) "arithmetic") 'passed)           ;=> passed
(guard (e (#t 'failed)) (assert (= 1 2)) 'passed)       ;=> failed
(list (symbol-append 'make- 'tree) (false? #f) (cube 3) (1+ 1) (-1+ 1)) ;=> (make-tree #t 27 2 0)
(list (symbol? (gensym)) (eq? (gensym) (gensym)))       ;=> (#t #f)
(list (real? (runtime)) (real? (real-time)) (random 1) (inexact? (random 2.5))) ;=> (#t #t 0 #t)
(< -1 (random (expt 10 30)) (expt 10 30))               ;=> #t
(write-line (list "a" 'b))                              ;=> ("a" b)
(pp '(a "b"))                                           ;=> (a "b")
(eval '(* 2 3) system-global-environment)               ;=> 6
(eval '(cost 4) user-initial-environment)               ;=> 4
(with-timings (lambda () 'result)
              (lambda times (write-line (map exact-integer? times)))) ;=> (#t #t #t)
;=> result
