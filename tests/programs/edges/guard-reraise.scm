;; A guard with no matching clause raises again where the raise was.
(define notes '())
(define (note! x) (set! notes (cons x notes)) #f)
(define-syntax noted (syntax-rules () ((_ e ...) (begin (set! notes '()) e ... (reverse notes)))))
(define (wound thunk) (dynamic-wind (lambda () (note! 'in)) thunk (lambda () (note! 'out))))

(noted (guard (e (#t (note! 'outer)))
         (guard (e ((note! 'test) 'unused))
           (wound (lambda () (raise 'up))))))           ;=> (in out test in out outer)
(with-exception-handler
  (lambda (e) 10)
  (lambda () (guard (e ((string? e) 'unused)) (+ 1 (raise-continuable 'up))))) ;=> 11
(define mode (make-parameter 'outer))
(with-exception-handler
  (lambda (e) (mode))
  (lambda () (guard (e (#f 'unused)) (parameterize ((mode 'inner)) (raise-continuable 0)))))
;=> inner
;; The guard is still in place after the outer handler has returned.
(with-exception-handler
  (lambda (e) 'resumed)
  (lambda () (guard (e ((eq? e 'resumed) 'caught)) (raise (raise-continuable 'first))))) ;=> caught
(let ((thing (list 1))) (guard (e (#t (eq? e thing))) (guard (e (#f 1)) (raise thing)))) ;=> #t
(guard (e (#t e)) (guard (e ((raise 'from-test) 1)) (raise 'from-body))) ;=> from-test
(guard (e (#t e)) (dynamic-wind list (lambda () (raise 'body)) (lambda () (raise 'after))))
;=> after
(define (nest n) (if (= n 0) (raise 25) (guard (e ((= e n) (list 'level n))) (nest (- n 1)))))
(nest 30)                                               ;=> (level 25)
