;; The clauses of guard.
(import (scheme base))

(define (classify thing)
  (guard (e ((symbol? e) 'ignored (list 'symbol e))
            ((and (pair? e) (memv 2 e)) => length)
            ((and (number? e) (* e 2)))
            (else 'other))
    (raise thing)))
(map classify '(oops (1 2 3) 21 "text" #f))             ;=> ((symbol oops) 2 42 other other)
(guard (e (#t 'unused)) (define a 1) (+ a 1))           ;=> 2
(guard (outer (#t (list 'outer outer))) (guard (inner ((string? inner) 'inner)) (raise 1)))
;=> (outer 1)
(guard (outer (#t outer)) (guard (inner (#t (raise (+ inner 1)))) (raise 1))) ;=> 2
(call-with-values (lambda () (guard (e (#t 0)) (values 1 2))) list) ;=> (1 2)
(call-with-values (lambda () (guard (e (#t (values e e))) (raise 3))) list) ;=> (3 3)
(guard (e (#t (list e))) (+ 1 (raise-continuable 5)))   ;=> (5)
