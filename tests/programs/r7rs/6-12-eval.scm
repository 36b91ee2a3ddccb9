;; eval and its environments.
(import (scheme base) (scheme eval) (scheme repl)
        (only (scheme r5rs) scheme-report-environment null-environment))

(define base (environment '(scheme base)))
(eval '(let loop ((n 4)) (if (= n 0) 1 (* 2 (loop (- n 1))))) base) ;=> 16
((eval '(lambda (f) (f 6)) base) -)                     ;=> -6
(eval '(m:+ 1 (sqrt 16)) (environment '(prefix (scheme base) m:) '(scheme inexact))) ;=> 5
(eval '(cond (#f 1) (else (let ((a 2)) a))) (null-environment 5)) ;=> 2
(eval '(exact->inexact (cadddr '(1 2 3 1/2))) (scheme-report-environment 5)) ;=> 0.5
(define (unbound? name env) (guard (e (#t #t)) (eval name env) #f))
(define mine 1)
(list (unbound? 'car base) (unbound? 'sin base) (unbound? 'mine base)) ;=> (#f #t #t)
(list (unbound? 'car (null-environment 5)) (unbound? 'car (environment))) ;=> (#t #t)
(call-with-values (lambda () (eval '(values 1 2) base)) list) ;=> (1 2)
(guard (e (#t e)) (eval '(raise 'inside) base))         ;=> inside
(call/cc (lambda (k) ((eval '(lambda (out) (out 'left) 'stayed) base) k))) ;=> left
(guard (e (#t 'bad-syntax)) (eval '(lambda) base))      ;=> bad-syntax
(eval '(let-syntax ((two (syntax-rules () ((_ e) (list e e))))) (two 1)) base) ;=> (1 1)
(begin (eval '(define made-later 9) (interaction-environment)) 'defined) ;=> defined
(eval '(+ made-later 1) (interaction-environment))      ;=> 10
