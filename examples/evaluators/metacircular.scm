;; A metacircular evaluator: Scheme, explained in Scheme.
;;
;; `evaluate` takes an expression apart and `apply-procedure` enters a
;; procedure, and each calls the other. repl.scm puts a loop around them, and
;; compare.scm measures them.
(load "environments.scm")
(load "derived-forms.scm")

(define (evaluate expression env)
  (cond ((symbol? expression) (lookup expression env))
        ((pair? expression) (evaluate-form expression env))
        (else expression)))

(define (evaluate-form form env)
  (case (car form)
    ((quote) (cadr form))
    ((if) (if (evaluate (cadr form) env)
              (evaluate (caddr form) env)
              (evaluate (alternative form) env)))
    ((lambda) (make-closure (cadr form) (cddr form) env))
    ((begin) (evaluate-body (cdr form) env))
    ((set!) (assign! (cadr form) (evaluate (caddr form) env) env))
    ((define) (define! (defined-name form) (evaluate (defined-expression form) env) env))
    (else
     (if (derived? form)
         (evaluate (rewrite form) env)
         (let ((parts (evaluate-each form env)))
           (apply-procedure (car parts) (cdr parts)))))))

;; The `let` fixes the order as left to right, whatever the host's order is.
(define (evaluate-each expressions env)
  (if (null? expressions)
      '()
      (let ((value (evaluate (car expressions) env)))
        (cons value (evaluate-each (cdr expressions) env)))))

;; The last expression is evaluated by a tail call, as are the branches of an
;; `if` and the body of a closure. So the evaluated language inherits proper
;; tail calls without a line of code about them.
(define (evaluate-body body env)
  (cond ((null? (cdr body)) (evaluate (car body) env))
        (else (evaluate (car body) env)
              (evaluate-body (cdr body) env))))

;; Extending the closure's environment, not the caller's, is lexical scope.
(define (apply-procedure procedure arguments)
  (cond ((closure? procedure)
         (evaluate-body (closure-body procedure)
                        (extend (closure-parameters procedure)
                                arguments
                                (closure-env procedure))))
        ((procedure? procedure) (apply procedure arguments))
        (else (error "not a procedure:" procedure))))

(define (interpret expression) (evaluate expression (make-global-environment)))

;; Counts to n in the evaluated language. Its depth is the same for every n:
;;   cinq depth examples/evaluators/metacircular.scm --call '(evaluated-loop n)' --for n=10..50:10
(define (evaluated-loop n)
  (interpret `(let loop ((i 0)) (if (= i ,n) i (loop (+ i 1))))))
