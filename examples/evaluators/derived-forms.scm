;; Derived forms, for metacircular.scm and analysing.scm.
;;
;; An evaluator needs only quote, if, lambda, begin, set! and define. Each form
;; here is rewritten, one layer at a time, into forms that are nearer to those.

;; (let ((x e) ...) body ...) calls a procedure on the spot. A named let also
;; gives that procedure a name, which only its body can see.
(define (rewrite-let form)
  (if (symbol? (cadr form))
      (let ((name (cadr form)) (bindings (caddr form)) (body (cdddr form)))
        `(((lambda ()
             (define ,name (lambda ,(map car bindings) ,@body))
             ,name))
          ,@(map cadr bindings)))
      (let ((bindings (cadr form)) (body (cddr form)))
        `((lambda ,(map car bindings) ,@body) ,@(map cadr bindings)))))

(define (rewrite-let* form)
  (let ((bindings (cadr form)) (body (cddr form)))
    (if (null? bindings)
        `(let () ,@body)
        `(let (,(car bindings)) (let* ,(cdr bindings) ,@body)))))

(define (rewrite-cond form)
  (if (null? (cdr form))
      #f
      (let ((test (caadr form)) (body (cdadr form)) (others `(cond ,@(cddr form))))
        (cond ((eq? test 'else) `(begin ,@body))
              ((null? body) `(or ,test ,others))
              (else `(if ,test (begin ,@body) ,others))))))

(define (rewrite-and form)
  (cond ((null? (cdr form)) #t)
        ((null? (cddr form)) (cadr form))
        (else `(if ,(cadr form) (and ,@(cddr form)) #f))))

;; `or` has to name its first value. The other operands are wrapped in a
;; procedure outside the scope of that name, so it cannot hide one of theirs.
(define (rewrite-or form)
  (cond ((null? (cdr form)) #f)
        ((null? (cddr form)) (cadr form))
        (else `((lambda (value otherwise) (if value value (otherwise)))
                ,(cadr form)
                (lambda () (or ,@(cddr form)))))))

;; To add a form to both evaluators, add its rewriter here.
(define rewriters
  (list (cons 'let rewrite-let)
        (cons 'let* rewrite-let*)
        (cons 'cond rewrite-cond)
        (cons 'and rewrite-and)
        (cons 'or rewrite-or)))

(define (derived? form) (assq (car form) rewriters))
(define (rewrite form) ((cdr (derived? form)) form))

;; (define (f x ...) body ...) is short for (define f (lambda (x ...) body ...)).
(define (defined-name form)
  (if (pair? (cadr form)) (caadr form) (cadr form)))

(define (defined-expression form)
  (if (pair? (cadr form))
      `(lambda ,(cdadr form) ,@(cddr form))
      (caddr form)))

;; An `if` without an alternative gives #f.
(define (alternative form)
  (if (null? (cdddr form)) #f (cadddr form)))
