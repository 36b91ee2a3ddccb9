;; A continuation carries its parameter values and its handlers.
(define mode (make-parameter 'outer))
(define notes '())
(define (note! x) (set! notes (cons x notes)))
(define (note-mode!) (note! (mode)))
(define-syntax noted (syntax-rules () ((_ e ...) (begin (set! notes '()) e ... (reverse notes)))))
(define saved #f)
(define (save!) (call/cc (lambda (k) (set! saved k))))
(define (resume-once) (let ((k saved)) (set! saved #f) (if k (k #f))))

(noted (call/cc (lambda (k) (parameterize ((mode 'inner)) (k 0)))) (note-mode!)) ;=> (outer)
(noted (parameterize ((mode 'a)) (save!) (note-mode!))
       (note-mode!)
       (parameterize ((mode 'b)) (resume-once)))        ;=> (a outer a outer)
;; Winding thunks see the parameters of the call to dynamic-wind.
(noted (parameterize ((mode 'wind))
         (dynamic-wind note-mode! (lambda () (parameterize ((mode 'body)) (save!))) note-mode!))
       (resume-once))                                   ;=> (wind wind wind wind)
(noted (call/cc (lambda (k)
                  (dynamic-wind list (lambda () (parameterize ((mode 'body)) (k 0))) note-mode!))))
;=> (outer)
;; A converter runs once, however often the body is entered.
(define loud (make-parameter 0 (lambda (x) (note! 'converted) x)))
(noted (parameterize ((loud 1)) (save!) (note! (loud))) (resume-once)) ;=> (converted 1 1)
;; A converter that raises leaves every parameter as it was.
(define strict (make-parameter 0 (lambda (x) (if (number? x) x (raise 'refused)))))
(guard (e (#t (list e (mode) (strict)))) (parameterize ((mode 'inner) (strict 'x)) 'entered))
;=> (refused outer 0)
;; A handler sees the parameters of the raise, a guard clause those of the guard.
(with-exception-handler (lambda (e) (mode))
                        (lambda () (parameterize ((mode 'inner)) (raise-continuable 0)))) ;=> inner
(guard (e (#t (mode))) (parameterize ((mode 'inner)) (raise 0))) ;=> outer

(define (handling name thunk) (with-exception-handler (lambda (e) name) thunk))
(define (note-handler!) (note! (raise-continuable 0)))
(noted (handling 'a (lambda () (call/cc (lambda (k) (handling 'b (lambda () (k 0)))))
                               (note-handler!))))       ;=> (a)
(noted (handling 'a (lambda () (save!) (note-handler!))) (handling 'b resume-once)) ;=> (a a)
(noted (handling 'a (lambda ()
                      (call/cc (lambda (k)
                                 (dynamic-wind list
                                               (lambda () (handling 'b (lambda () (k 0))))
                                               note-handler!)))))) ;=> (a)
(noted (guard (e (#t (note! e))) (save!) (raise 'raised)) (resume-once)) ;=> (raised raised)
