#lang eopl
(define lex
  '((blank (whitespace) skip) (note ("%" (arbno (not #\newline))) skip)
    (id (letter (arbno (or letter digit "?"))) symbol)
    (num (digit (arbno digit)) number) (num ("-" digit (arbno digit)) number)))
(define gram
  '((program (exp) prog) (exp (num) lit) (exp (id) var)
    (exp ("cell" exp) new) (exp ("!" exp) get) (exp ("put" exp "<-" exp) put)
    (exp ("inc" exp) inc) (exp ("let" id "=" exp "in" exp) bind)
    (exp ("begin" exp (arbno ";" exp) "end") seq)))
(sllgen:make-define-datatypes lex gram)
(define parse (sllgen:make-string-parser lex gram))
(define-datatype value value? (int (n integer?)) (loc (i integer?)))
(define (raw v) (cases value v (int (n) n) (loc (i) i)))
(define store (make-vector 10 #f)) (define top 0)
(define (ev e r)
  (cases exp e
    (lit (n) (int n)) (var (x) (r x)) (inc (a) (int (+ 1 (raw (ev a r)))))
    (new (a) (let ((v (ev a r))) (vector-set! store top v) (set! top (+ top 1)) (loc (- top 1))))
    (get (a) (vector-ref store (raw (ev a r))))
    (put (a b) (vector-set! store (raw (ev a r)) (ev b r)) (int 0))
    (bind (x a b) (let ((v (ev a r))) (ev b (lambda (y) (if (eq? x y) v (r y))))))
    (seq (a as) (let ((v (ev a r))) (if (null? as) v (ev (seq (car as) (cdr as)) r))))))
(define (run-all run tests)
  (for-each (lambda (t)
              (let ((got (run (cadr t))))
                (eopl:printf "~a: ~s ~a~%" (car t) got (if (equal? got (caddr t)) "correct" "WRONG"))))
            tests))
(run-all (lambda (s) (cases program (parse s) (prog (e) (raw (ev e #f)))))
  '((alias "let a = cell 1 in let b = a in begin put b <- inc !a; !a end" 2) (nest "! ! cell cell 7" 7)))
(eopl:pretty-print (sllgen:list-define-datatypes lex gram))
;; long
;=> alias: 2 correct
;=> nest: 7 correct
;=> ((define-datatype program program? (prog (prog16 exp?)))
;=>  (define-datatype
;=>   exp
;=>   exp?
;=>   (lit (lit17 number?))
;=>   (var (var18 symbol?))
;=>   (new (new19 exp?))
;=>   (get (get20 exp?))
;=>   (put (put21 exp?) (put22 exp?))
;=>   (inc (inc23 exp?))
;=>   (bind (bind24 symbol?) (bind25 exp?) (bind26 exp?))
;=>   (seq (seq27 exp?) (seq28 (list-of exp?)))))
