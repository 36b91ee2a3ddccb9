#lang eopl
;; A small language in the manner of Essentials of Programming Languages, with two interpreters.
;; See which of them needs a stack with
;;   cinq depth examples/evaluators/let-language.rkt --for n=10..40:10 \
;;     --call '(direct (sum-to n))' --call '(passing (sum-to n))'

(define tokens
  '((blank (whitespace) skip)
    (name (letter (arbno letter)) symbol)
    (numeral (digit (arbno digit)) number)))

(define grammar
  '((expression (numeral) literal)
    (expression (name) variable)
    (expression ("[" expression operator expression "]") operation)
    (expression ("ifzero" expression "then" expression "else" expression) choice)
    (expression ("let" name "(" name ")" "=" expression "in" expression) definition)
    (expression ("(" name expression ")") call)
    (operator ("+") plus)
    (operator ("-") minus)))

(sllgen:make-define-datatypes tokens grammar)
(define parse (sllgen:make-string-parser tokens grammar))

(define (operate op a b)
  (cases operator op
    (plus () (+ a b))
    (minus () (- a b))))

;;; Environments

(define-datatype environment environment?
  (nothing)
  (with-number (name symbol?) (value number?) (outer environment?))
  (with-function (name symbol?) (parameter symbol?) (body expression?) (outer environment?)))

;; The innermost part of `env` that binds `wanted`.
(define (binding wanted env)
  (cases environment env
    (nothing () (eopl:error 'binding "~s is not defined" wanted))
    (with-number (name value outer) (if (eq? name wanted) env (binding wanted outer)))
    (with-function (name parameter body outer) (if (eq? name wanted) env (binding wanted outer)))))

(define (look-up name env)
  (cases environment (binding name env)
    (with-number (name value outer) value)
    (else (eopl:error 'look-up "~s is a function" name))))

;; Passes the body of the function `name`, and the environment to run it in, to `go`.
(define (enter name argument env go)
  (let ((home (binding name env)))
    (cases environment home
      (with-function (name parameter body outer) (go body (with-number parameter argument home)))
      (else (eopl:error 'enter "~s is not a function" name)))))

;;; The direct interpreter leaves its pending work to the machine's stack.

(define (value-of exp env)
  (cases expression exp
    (literal (n) n)
    (variable (name) (look-up name env))
    (operation (left op right) (operate op (value-of left env) (value-of right env)))
    (choice (test yes no) (value-of (if (zero? (value-of test env)) yes no) env))
    (definition (name parameter body rest) (value-of rest (with-function name parameter body env)))
    (call (name operand) (enter name (value-of operand env) env value-of))))

(define (direct program)
  (value-of program (nothing)))

;;; Its twin keeps that work in a continuation, so that all its own calls are tail calls.

(define-datatype continuation continuation?
  (finished)
  (needs-left (op operator?) (right expression?) (env environment?) (k continuation?))
  (needs-right (left number?) (op operator?) (k continuation?))
  (needs-test (yes expression?) (no expression?) (env environment?) (k continuation?))
  (needs-argument (name symbol?) (env environment?) (k continuation?)))

(define (value-of/k exp env k)
  (cases expression exp
    (literal (n) (resume k n))
    (variable (name) (resume k (look-up name env)))
    (operation (left op right) (value-of/k left env (needs-left op right env k)))
    (choice (test yes no) (value-of/k test env (needs-test yes no env k)))
    (definition (name parameter body rest) (value-of/k rest (with-function name parameter body env) k))
    (call (name operand) (value-of/k operand env (needs-argument name env k)))))

(define (resume k value)
  (cases continuation k
    (finished () value)
    (needs-left (op right env k) (value-of/k right env (needs-right value op k)))
    (needs-right (left op k) (resume k (operate op left value)))
    (needs-test (yes no env k) (value-of/k (if (zero? value) yes no) env k))
    (needs-argument (name env k) (enter name value env (lambda (body env) (value-of/k body env k))))))

(define (passing program)
  (value-of/k program (nothing) (finished)))

;;; A recursive program for both

(define sum (parse "let sum(n) = ifzero n then 0 else [n + (sum [n - 1])] in (sum top)"))

(define (sum-to n)
  (definition 'start 'top sum (call 'start (literal n))))

(eopl:printf "~a ~a~%" (direct (sum-to 4)) (passing (sum-to 4)))    ;=> 10 10
