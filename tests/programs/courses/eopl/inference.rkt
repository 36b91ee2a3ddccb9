#lang eopl
;; Type inference by unification, for a language with optional types and modules.
;; long
(require (only-in racket/base with-handlers exn:fail? exn-message))

(define lexemes '((gap (whitespace) skip) (id (letter (arbno (or letter digit))) symbol) (int (digit (arbno digit)) number)))
(define grammar
  '((program ((arbno unit) expression) a-program)
    (unit ("module" id "offers" "[" (arbno id ":" type) "]" "[" (arbno id "=" expression) "]") a-unit)
    (type ("int") int-type)
    (type ("bool") bool-type)
    (type ("(" type "->" type ")") arrow-type)
    (type ("%" int) unknown-type)
    (hint ("?") no-hint)
    (hint (type) a-hint)
    (expression (int) literal)
    (expression (id) variable)
    (expression ("from" id "take" id) qualified)
    (expression ("zero?" "(" expression ")") test)
    (expression ("if" expression "then" expression "else" expression) choice)
    (expression ("proc" "(" id ":" hint ")" expression) function)
    (expression ("(" expression expression ")") call)))
(sllgen:make-define-datatypes lexemes grammar)
(define parse (sllgen:make-string-parser lexemes grammar))

(define-datatype answer answer? (an-answer (type type?) (known (list-of pair?))))
(define fresh (let ((n 0)) (lambda () (set! n (+ n 1)) (unknown-type n))))

(define (resolve t known)
  (cases type t
    (arrow-type (a b) (arrow-type (resolve a known) (resolve b known)))
    (unknown-type (n) (let ((entry (assoc t known))) (if entry (resolve (cdr entry) known) t)))
    (else t)))

(define (external t)
  (cases type t
    (int-type () 'int)
    (bool-type () 'bool)
    (arrow-type (a b) `(,(external a) -> ,(external b)))
    (unknown-type (n) (string->symbol (string-append "t" (number->string n))))))

(define (parts t) (cases type t (arrow-type (a b) (list a b)) (else '())))
(define (unknown? t) (cases type t (unknown-type (n) #t) (else #f)))
(define (occurs? v t) (or (equal? v t) (memv #t (map (lambda (p) (and (occurs? v p) #t)) (parts t)))))

(define (unify a b known where)
  (let ((a (resolve a known)) (b (resolve b known)))
    (cond ((equal? a b) known)
          ((and (unknown? a) (not (occurs? a b))) (cons (cons a b) known))
          ((and (unknown? b) (not (occurs? b a))) (cons (cons b a) known))
          ((and (pair? (parts a)) (pair? (parts b)))
           (unify (cadr (parts a)) (cadr (parts b)) (unify (car (parts a)) (car (parts b)) known where) where))
          (else (eopl:error 'unify "~s is not ~s in~%~s" (external a) (external b) where)))))

(define-syntax with-type
  (syntax-rules ()
    ((_ (t known) e env body) (cases answer (infer e env known) (an-answer (t known) body)))))

(define (infer e env known)
  (cases expression e
    (literal (n) (an-answer (int-type) known))
    (variable (x) (an-answer (cdr (assq x env)) known))
    (qualified (m x) (an-answer (cdr (assoc (list m x) env)) known))
    (test (a) (with-type (t known) a env (an-answer (bool-type) (unify t (int-type) known e))))
    (choice (a b c)
      (with-type (ta known) a env
        (with-type (tb known) b env
          (with-type (tc known) c env (an-answer tb (unify tb tc (unify ta (bool-type) known a) e))))))
    (function (x h body)
      (let ((tx (cases hint h (no-hint () (fresh)) (a-hint (t) t))))
        (with-type (t known) body (cons (cons x tx) env) (an-answer (arrow-type tx t) known))))
    (call (f a)
      (let ((result (fresh)))
        (with-type (tf known) f env
          (with-type (ta known) a env (an-answer result (unify tf (arrow-type ta result) known e))))))))

(define (offered u)
  (cases unit u
    (a-unit (m names types defined bodies)
      (map (lambda (name promised)
             (let ((known '()) (body (cdr (assq name (map cons defined bodies)))))
               (with-type (t known) body '() (unify t promised known body))
               (cons (list m name) promised)))
           names types))))

(define (check text)
  (eopl:printf "~a~%"
    (with-handlers ((exn:fail? exn-message))
      (cases program (parse text)
        (a-program (units e)
          (let ((known '()))
            (with-type (t known) e (apply append (map offered units)) (external (resolve t known)))))))))

(for-each check
  '("proc (f : ?) proc (x : ?) if zero?((f x)) then x else 1"
    "proc (x : ?) (x x)"
    "if 1 then 2 else 3"
    "module m offers [f : (int -> bool)] [g = 1 f = proc (n : ?) zero?(n)] (from m take f 3)"
    "module m offers [f : bool] [f = 1] 2"
    "proc (x : (int bool)) x"))
;=> ((int -> int) -> (int -> int))
;=> unify: t4 is not (t4 -> t5) in
;=> #(struct:call #(struct:variable x) #(struct:variable x))
;=> unify: int is not bool in
;=> #(struct:literal 1)
;=> bool
;=> unify: int is not bool in
;=> #(struct:literal 1)
;=> parsing: at line 1: looking for "->", found literal-string28 "bool" in production
;=> ((string "(") (non-term type) (string "->") (non-term type) (string ")") (reduce #<procedure:arrow-type>))
