;; A small Lisp with a choice of binding rules. small-lisp-binding.scm compares
;; the rules, and small-lisp-tower.scm runs this file on itself.
;;
;; The language has quote, if, cond, begin, set!, define and lambda with dotted
;; parameters. This file uses no other form, which is why it can evaluate its
;; own source.
;;
;; An environment is a list of (name . value) pairs. A function is a procedure
;; of the host that takes the arguments and the *caller's* environment. What a
;; function does with that environment is the whole difference between the rules.

;; A Lisp is a list of its binding rule and its global bindings.
(define (lisp-rule lisp) (car lisp))
(define (lisp-globals lisp) (cdr lisp))

(define (global-cell name lisp)
  (cond ((assq name (lisp-globals lisp)))
        (else (set-cdr! lisp (cons (cons name 'unbound) (lisp-globals lisp)))
              (car (lisp-globals lisp)))))

(define (cell name env lisp)
  (cond ((assq name env))
        (else (global-cell name lisp))))

(define (cell-value cell)
  (if (eq? (cdr cell) 'unbound)
      (error "unbound variable:" (car cell))
      (cdr cell)))

;;; The evaluator

(define (value-of e env lisp)
  (cond ((symbol? e) (cell-value (cell e env lisp)))
        ((not (pair? e)) e)
        ((eq? (car e) 'quote) (cadr e))
        ((eq? (car e) 'if)
         (value-of (if (value-of (cadr e) env lisp) (caddr e) (cadddr e)) env lisp))
        ((eq? (car e) 'cond) (value-of-clauses (cdr e) env lisp))
        ((eq? (car e) 'begin) (value-of-body (cdr e) env lisp))
        ((eq? (car e) 'lambda) ((lisp-rule lisp) (cadr e) (cddr e) env lisp))
        ((eq? (car e) 'set!) (store! (cell (cadr e) env lisp) (caddr e) env lisp))
        ((eq? (car e) 'define) (define-global! (cadr e) (cddr e) env lisp))
        (else (call (values-of e env lisp) env))))

(define (call parts env) ((car parts) (cdr parts) env))

(define (values-of es env lisp)
  (if (null? es)
      '()
      ((lambda (value) (cons value (values-of (cdr es) env lisp)))
       (value-of (car es) env lisp))))

(define (value-of-body body env lisp)
  (cond ((null? (cdr body)) (value-of (car body) env lisp))
        (else (value-of (car body) env lisp)
              (value-of-body (cdr body) env lisp))))

;; `else` needs no case of its own: it is a global variable that is true.
(define (value-of-clauses clauses env lisp)
  (if (null? clauses)
      #f
      ((lambda (test)
         (cond ((not test) (value-of-clauses (cdr clauses) env lisp))
               ((null? (cdar clauses)) test)
               (else (value-of-body (cdar clauses) env lisp))))
       (value-of (caar clauses) env lisp))))

(define (store! cell e env lisp)
  (set-cdr! cell (value-of e env lisp))
  (car cell))

(define (define-global! head body env lisp)
  (if (pair? head)
      (store! (global-cell (car head) lisp) (cons 'lambda (cons (cdr head) body)) env lisp)
      (store! (global-cell head lisp) (car body) env lisp)))

;; With parameters (a b . rest), `rest` gets the arguments that are left.
(define (bind parameters arguments env)
  (cond ((symbol? parameters) (cons (cons parameters arguments) env))
        ((null? parameters)
         (if (null? arguments) env (error "too many arguments:" arguments)))
        ((null? arguments) (error "no arguments for:" parameters))
        (else (cons (cons (car parameters) (car arguments))
                    (bind (cdr parameters) (cdr arguments) env)))))

;;; The binding rules: three ways to make a function

;; The body sees the bindings of the place where it was written.
(define (lexical parameters body home lisp)
  (lambda (arguments caller)
    (value-of-body body (bind parameters arguments home) lisp)))

;; The body sees the bindings of its caller. The environment grows as calls
;; nest, and finding a global means searching all of it.
(define (dynamic parameters body home lisp)
  (lambda (arguments caller)
    (value-of-body body (bind parameters arguments caller) lisp)))

;; Dynamic scope with no environment to search: a name's one global cell always
;; holds its newest value. A call swaps its arguments in, and must swap them out
;; afterwards, so no call is a tail call.
(define (shallow parameters body home lisp)
  (lambda (arguments caller)
    (with-swapped (bind parameters arguments '()) body lisp)))

(define (with-swapped bindings body lisp)
  (swap-all! bindings lisp)
  ((lambda (result) (swap-all! bindings lisp) result)
   (value-of-body body '() lisp)))

(define (swap-all! bindings lisp)
  (cond ((pair? bindings)
         (swap! (car bindings) (global-cell (caar bindings) lisp))
         (swap-all! (cdr bindings) lisp))))

(define (swap! a b)
  ((lambda (saved) (set-cdr! a (cdr b)) (set-cdr! b saved))
   (cdr a)))

;;; The tracer

;; Wraps a global function so that it reports its calls and their results.
(define (trace-calls! name lisp)
  ((lambda (cell) (set-cdr! cell (traced name (cell-value cell) "")))
   (global-cell name lisp)))

(define (traced name function margin)
  (lambda (arguments caller)
    ((lambda (outer)
       (report outer "call " (cons name arguments))
       (set! margin (string-append outer "| "))
       ((lambda (result)
          (set! margin outer)
          (report outer "gives " result)
          result)
        (function arguments caller)))
     margin)))

(define (report margin event value)
  (display margin)
  (display event)
  (write value)
  (newline))

;;; A fresh Lisp

(define (primitives names procedures)
  (if (null? names)
      '()
      (cons (cons (car names) (lambda (arguments caller) (apply (car procedures) arguments)))
            (primitives (cdr names) (cdr procedures)))))

(define (make-lisp rule)
  (append
   (list rule
         (cons 'else #t)
         ;; The host's `apply` would not know how to call one of our functions.
         (cons 'apply (lambda (arguments caller) ((car arguments) (cadr arguments) caller))))
   (primitives '(car cdr cons eq? null? pair? symbol? not assq set-cdr! list append
                 caar cadr cdar cddr caddr cadddr + - * = < string-append
                 display write newline error)
               (list car cdr cons eq? null? pair? symbol? not assq set-cdr! list append
                     caar cadr cdar cddr caddr cadddr + - * = < string-append
                     display write newline error))))

;; Evaluates a list of forms, and gives the value of the last.
(define (run-lisp lisp program) (value-of-body program '() lisp))
