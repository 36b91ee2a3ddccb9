;; Installing and calling exception handlers. A handler runs under the handlers outside it.

(define (with-exception-handler handler thunk)
  (%expect 'with-exception-handler 'procedure handler thunk)
  (%within (%extent-with-handlers (cons handler (%handlers))) thunk))

(define (raise-continuable condition)
  (let ((handlers (%handlers)))
    (if (null? handlers)
        (raise condition)
        (%within (%extent-with-handlers (cdr handlers))
                 (lambda () ((car handlers) condition))))))

;; The machine calls this in place of a raise or a fault, when there is a handler.
(define (%signal condition)
  (let ((handlers (%handlers)))
    (%set-extent! (%extent-with-handlers (cdr handlers)))
    ((car handlers) condition)
    (%handler-returned condition)))

;; The clauses run on top of the guard's continuation. If none applies they go back to the raise,
;; whose frames still say where it was.
(define (%guard body clauses)
  (call/cc
    (lambda (at-guard)
      (define (handler condition)
        (call/cc
          (lambda (at-raise)
            (define (reraise) (%throw at-raise (lambda () (raise-continuable condition))))
            (%throw at-guard (lambda () (clauses condition reraise))))))
      (%within (%extent-with-handlers (cons handler (%handlers))) body))))

(define (%with-handlers body . clauses)
  (%guard body
          (lambda (condition reraise)
            (let try ((clauses clauses))
              (cond ((null? clauses) (reraise))
                    (((car clauses) condition) ((cadr clauses) condition))
                    (else (try (cddr clauses))))))))
