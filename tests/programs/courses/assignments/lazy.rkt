#lang eopl
(require (only-in racket/base with-handlers exn:fail? exn-message))
(define lex
  '((blank (whitespace) skip) (note ("%" (arbno (not #\newline))) skip)
    (id (letter (arbno (or letter digit "?"))) symbol)
    (num (digit (arbno digit)) number) (num ("-" digit (arbno digit)) number)))
(define gram
  '((exp (num) lit) (exp (id) var) (exp ("\\" id "->" exp) fn) (exp ("(" exp exp ")") app)
    (exp ("noisy" exp) noisy) (exp ("[" exp "+" exp "]") add)))
(sllgen:make-define-datatypes lex gram)
(define parse (sllgen:make-string-parser lex gram))
(define (ev e r)
  (cases exp e
    (lit (n) n) (var (x) (force (cdr (assq x r))))
    (fn (x b) (lambda (p) (ev b (cons (cons x p) r))))
    (app (f a) ((ev f r) (delay (ev a r))))
    (noisy (a) (display "* ") (ev a r)) (add (a b) (+ (ev a r) (ev b r)))))
(define (run-all run tests)
  (for-each (lambda (t)
              (let ((got (run (cadr t))))
                (eopl:printf "~a: ~s ~a~%" (car t) got (if (equal? got (caddr t)) "correct" "WRONG"))))
            tests))
(run-all (lambda (s) (with-handlers ((exn:fail? (lambda (e) 'error))) (ev (parse s) '())))
  '((once "(\\x -> [x + x] noisy 4)" 8) (omega "(\\x -> 1 (\\y -> (y y) \\y -> (y y)))" 1) (syntax "[1 2]" error)))
;; long
;=> * once: 8 correct
;=> omega: 1 correct
;=> syntax: error correct
