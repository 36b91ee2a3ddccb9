#lang eopl
(define lex
  '((blank (whitespace) skip) (note ("%" (arbno (not #\newline))) skip)
    (id (letter (arbno (or letter digit "?"))) symbol)
    (num (digit (arbno digit)) number) (num ("-" digit (arbno digit)) number)))
(define gram
  '((exp (num) lit) (exp (id) var)
    (exp ("fun" "(" (separated-list id ":" ty ",") ")" exp) fun)
    (exp ("[" exp (arbno exp) "]") call)
    (ty ("int") int-ty) (ty ("(" (separated-list ty "*") "->" ty ")") fn-ty)))
(sllgen:make-define-datatypes lex gram)
(define parse (sllgen:make-string-parser lex gram))
(define (show t) (cases ty t (int-ty () 'int) (fn-ty (as r) (append (map show as) (list '-> (show r))))))
(define (check s)
  (call-with-current-continuation
   (lambda (fail)
     (show (let of ((e (parse s)) (g '()))
             (cases exp e
               (lit (n) (int-ty))
               (var (x) (cdr (or (assq x g) (fail 'unbound))))
               (fun (xs ts b) (fn-ty ts (of b (append (map cons xs ts) g))))
               (call (f as)
                 (cases ty (of f g)
                   (fn-ty (ts r) (if (equal? (map show ts) (map (lambda (a) (show (of a g))) as)) r (fail 'mismatch)))
                   (else (fail 'not-a-function))))))))))
(define (run-all run tests)
  (for-each (lambda (t)
              (let ((got (run (cadr t))))
                (eopl:printf "~a: ~s ~a~%" (car t) got (if (equal? got (caddr t)) "correct" "WRONG"))))
            tests))
(run-all check '((ho "fun (f : (int -> int), x : int) [f x]" ((int -> int) int -> int))
                 (bad "[1 2]" not-a-function) (arity "[fun () 1 2]" mismatch)))
;; long
;=> ho: ((int -> int) int -> int) correct
;=> bad: not-a-function correct
;=> arity: mismatch correct
