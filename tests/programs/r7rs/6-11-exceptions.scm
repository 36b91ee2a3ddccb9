;; Handlers, raise and error objects.
(import (scheme base) (scheme file) (scheme read))

(define-syntax caught (syntax-rules () ((_ body) (guard (e (#t e)) body))))
(with-exception-handler (lambda (e) (* e 2)) (lambda () (+ 1 (raise-continuable 10)))) ;=> 21
(with-exception-handler list (lambda () 'nothing-raised)) ;=> nothing-raised
(call/cc (lambda (k) (with-exception-handler (lambda (e) (k (list e))) (lambda () (raise 'up)))))
;=> (up)
;; A handler runs under the handler outside it.
(with-exception-handler
  (lambda (e) (list 'outer e))
  (lambda ()
    (with-exception-handler
      (lambda (e) (list 'inner (raise-continuable e)))
      (lambda () (list (raise-continuable 1) (raise-continuable 2))))))
;=> ((inner (outer 1)) (inner (outer 2)))
;; Returning from the handler of a raise is a second exception.
(guard (e (#t 'second)) (with-exception-handler list (lambda () (raise 'first) 'resumed)))
;=> second
(guard (e (#t 'second)) (with-exception-handler list (lambda () (error "first") 'resumed)))
;=> second
(define problem (caught (error "out of stock:" 'pears 3 "kg")))
(list (error-object? problem) (error-object-message problem) (error-object-irritants problem))
;=> (#t "out of stock:" (pears 3 "kg"))
(error-object-irritants (caught (error "bare")))        ;=> ()
(error-object-message (caught (error "keeps ~a" 1)))    ;=> "keeps ~a"
(eq? problem (caught (raise problem)))                  ;=> #t
(map error-object? (list 'a "b" 3 '()))                 ;=> (#f #f #f #f)
(list (read-error? problem) (file-error? problem) (read-error? 1) (file-error? 'a))
;=> (#f #f #f #f)
(let ((e (caught (open-input-file "no/such/file")))) (list (file-error? e) (read-error? e)))
;=> (#t #f)
(let ((e (caught (read (open-input-string "(1"))))) (list (file-error? e) (read-error? e)))
;=> (#f #t)
