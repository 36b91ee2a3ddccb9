;; An analysing evaluator: the language of metacircular.scm, in two stages.
;;
;; That evaluator asks what kind of expression it has each time it meets one,
;; and rewrites a `cond` in a loop on every round. Here `analyse` asks once. It
;; returns *code*: a procedure that takes an environment and does only the work
;; that is left. compare.scm measures the saving.
(load "environments.scm")
(load "derived-forms.scm")

;; Throughout, what is outside (lambda (env) ...) happens once, and what is
;; inside happens each time the expression runs.
(define (analyse expression)
  (cond ((symbol? expression) (lambda (env) (lookup expression env)))
        ((pair? expression) (analyse-form expression))
        (else (constant-code expression))))

(define (analyse-form form)
  (case (car form)
    ((quote) (constant-code (cadr form)))
    ((if) (if-code (analyse (cadr form)) (analyse (caddr form)) (analyse (alternative form))))
    ((lambda) (lambda-code (cadr form) (analyse-body (cddr form))))
    ((begin) (analyse-body (cdr form)))
    ((set!) (store-code assign! (cadr form) (analyse (caddr form))))
    ((define) (store-code define! (defined-name form) (analyse (defined-expression form))))
    (else
     (if (derived? form)
         (analyse (rewrite form))
         (call-code (analyse (car form)) (analyse-operands (cdr form)))))))

(define (analyse-body body)
  (if (null? (cdr body))
      (analyse (car body))
      (let ((now (analyse (car body)))
            (later (analyse-body (cdr body))))
        (lambda (env) (now env) (later env)))))

;; Gives code that makes the list of arguments, from left to right.
(define (analyse-operands operands)
  (if (null? operands)
      (constant-code '())
      (let ((this (analyse (car operands)))
            (others (analyse-operands (cdr operands))))
        (lambda (env)
          (let ((value (this env)))
            (cons value (others env)))))))

;; From here on there is no syntax: these put pieces of code together.
(define (constant-code value)
  (lambda (env) value))

(define (if-code test yes no)
  (lambda (env) (if (test env) (yes env) (no env))))

(define (lambda-code parameters body)
  (lambda (env) (make-closure parameters body env)))

(define (store-code store! name value)
  (lambda (env) (store! name (value env) env)))

(define (call-code operator operands)
  (lambda (env)
    (let ((procedure (operator env)))
      (invoke procedure (operands env)))))

;; A closure's body is code by now, so entering it is one call.
(define (invoke procedure arguments)
  (cond ((closure? procedure)
         ((closure-body procedure)
          (extend (closure-parameters procedure) arguments (closure-env procedure))))
        ((procedure? procedure) (apply procedure arguments))
        (else (error "not a procedure:" procedure))))

(define (analyse-and-run expression) ((analyse expression) (make-global-environment)))

;; Counts to n in the evaluated language. Its depth is the same for every n:
;;   cinq depth examples/evaluators/analysing.scm --call '(evaluated-loop n)' --for n=10..50:10
(define (evaluated-loop n)
  (analyse-and-run `(let loop ((i 0)) (if (= i ,n) i (loop (+ i 1))))))
