;; EVAL and APPLY in the style of Lisp 1.5.
;;
;; Three things set it apart from Scheme. Variables live on one association
;; list that is handed from caller to callee, so scope is dynamic. What is
;; global about a symbol lives on its property list. And a function is only a
;; list that begins with LAMBDA: it remembers nothing.

;;; NIL is a symbol, the empty list and falsehood at once. Inside, it is ().

(define (truth yes?) (if yes? 'T '()))

;; Scheme's reader writes 'X as (quote X), in lower case.
(define (internal datum)
  (cond ((eq? datum 'NIL) '())
        ((eq? datum 'quote) 'QUOTE)
        ((pair? datum) (cons (internal (car datum)) (internal (cdr datum))))
        (else datum)))

(define (external value)
  (cond ((null? value) 'NIL)
        ((pair? value)
         (cons (external (car value))
               (if (null? (cdr value)) '() (external (cdr value)))))
        (else value)))

;;; Property lists: (symbol indicator value indicator value ...)
;;;
;;; APVAL is a constant's value, EXPR a function written in Lisp, SUBR a
;;; primitive, and FSUBR a special form, which gets its operands unevaluated.

(define symbols '())

(define (symbol-entry symbol)
  (or (assq symbol symbols)
      (begin (set! symbols (cons (list symbol) symbols))
             (car symbols))))

;; Gives the rest of the property list from the value on, or #f.
(define (property symbol indicator)
  (let search ((plist (cdr (symbol-entry symbol))))
    (cond ((null? plist) #f)
          ((eq? (car plist) indicator) (cdr plist))
          (else (search (cddr plist))))))

(define (put! symbol indicator value)
  (let ((old (property symbol indicator))
        (entry (symbol-entry symbol)))
    (if old
        (set-car! old value)
        (set-cdr! entry (cons indicator (cons value (cdr entry)))))))

;;; EVAL and APPLY

(define (lisp-eval form alist)
  (cond ((symbol? form) (variable-value form alist))
        ((not (pair? form)) form)
        ((and (symbol? (car form)) (property (car form) 'FSUBR))
         => (lambda (found) ((car found) (cdr form) alist)))
        (else (lisp-apply (car form) (eval-list (cdr form) alist) alist))))

(define (variable-value name alist)
  (cond ((property name 'APVAL) => car)
        ((assq name alist) => cdr)
        (else (error "unbound variable:" name))))

(define (eval-list forms alist)
  (map (lambda (form) (lisp-eval form alist)) forms))

(define (lisp-apply function arguments alist)
  (if (symbol? function)
      (apply-named function arguments alist)
      (case (and (pair? function) (car function))
        ;; The parameters go in front of the caller's variables...
        ((LAMBDA) (lisp-eval (caddr function) (bind (cadr function) arguments alist)))
        ;; ...unless FUNCTION has packed the function with an alist of its own.
        ((FUNARG) (lisp-apply (cadr function) arguments (caddr function)))
        (else (error "not a function:" function)))))

(define (apply-named name arguments alist)
  (cond ((eq? name 'FUNCALL) (lisp-apply (car arguments) (cdr arguments) alist))
        ((property name 'EXPR) => (lambda (found) (lisp-apply (car found) arguments alist)))
        ((property name 'SUBR) => (lambda (found) (apply (car found) arguments)))
        (else (error "undefined function:" name))))

(define (bind names arguments alist)
  (if (= (length names) (length arguments))
      (append (map cons names arguments) alist)
      (error "wrong number of arguments:" names arguments)))

;;; Special forms

(define (eval-cond clauses alist)
  (cond ((null? clauses) '())
        ((null? (lisp-eval (caar clauses) alist)) (eval-cond (cdr clauses) alist))
        (else (lisp-eval (cadar clauses) alist))))

(define (eval-let operands alist)
  (let ((bindings (car operands)))
    (lisp-eval (cadr operands)
               (bind (map car bindings) (eval-list (map cadr bindings) alist) alist))))

(define (eval-defun operands alist)
  (put! (car operands) 'EXPR (cons 'LAMBDA (cdr operands)))
  (car operands))

(put! 'COND 'FSUBR eval-cond)
(put! 'LET 'FSUBR eval-let)
(put! 'DEFUN 'FSUBR eval-defun)
(put! 'QUOTE 'FSUBR (lambda (operands alist) (car operands)))
(put! 'FUNCTION 'FSUBR (lambda (operands alist) (list 'FUNARG (car operands) alist)))

;;; Constants and primitives

(put! 'T 'APVAL 'T)
(put! 'CAR 'SUBR car)
(put! 'CDR 'SUBR cdr)
(put! 'CONS 'SUBR cons)
(put! 'LIST 'SUBR list)
(put! 'PLUS 'SUBR +)
(put! 'TIMES 'SUBR *)
(put! 'ATOM 'SUBR (lambda (x) (truth (not (pair? x)))))
(put! 'NULL 'SUBR (lambda (x) (truth (null? x))))
(put! 'EQ 'SUBR (lambda (x y) (truth (eqv? x y))))
(put! 'GET 'SUBR (lambda (symbol indicator) (cond ((property symbol indicator) => car) (else '()))))
(put! 'PUTPROP 'SUBR (lambda (symbol value indicator) (put! symbol indicator value) value))

(define (lisp form) (external (lisp-eval (internal form) '())))

;;; Programs

(lisp '(LIST (ATOM NIL) (EQ NIL '()) (EQ 'A 'B)))
;=> (T T NIL)

;; The union of two sets.
(lisp '(DEFUN HAS (SET ITEM)
         (COND ((NULL SET) NIL)
               ((EQ (CAR SET) ITEM) T)
               (T (HAS (CDR SET) ITEM)))))    ;=> HAS
(lisp '(DEFUN UNION (SOME OTHERS)
         (COND ((NULL SOME) OTHERS)
               (T (LET ((REST (UNION (CDR SOME) OTHERS)))
                    (COND ((HAS REST (CAR SOME)) REST)
                          (T (CONS (CAR SOME) REST))))))))
;=> UNION
(lisp '(UNION '(OAK ELM ASH) '(ELM YEW)))     ;=> (OAK ASH ELM YEW)

;; A definition is one property among others, and a program can read it.
(lisp '(PUTPROP 'OAK 'ACORN 'FRUIT))          ;=> ACORN
(lisp '(LIST (GET 'OAK 'FRUIT) (GET 'ELM 'FRUIT) (CAR (GET 'HAS 'EXPR))))
;=> (ACORN NIL LAMBDA)

;; The funarg problem, downwards. TWICE happens to call its parameter N, and a
;; quoted function finds that N instead of ours: 1 + 1 + 1, not 1 + 100 + 100.
(lisp '(DEFUN TWICE (F N) (FUNCALL F (FUNCALL F N))))
;=> TWICE
(lisp '(LET ((N 100)) (TWICE '(LAMBDA (X) (PLUS X N)) 1)))
;=> 3
(lisp '(LET ((N 100)) (TWICE (FUNCTION (LAMBDA (X) (PLUS X N))) 1)))
;=> 201

;; And upwards. The N of a function's maker is gone once the maker has returned.
(lisp '(DEFUN QUOTED-SCALER (N) '(LAMBDA (X) (TIMES X N))))
;=> QUOTED-SCALER
(lisp '(DEFUN CLOSED-SCALER (N) (FUNCTION (LAMBDA (X) (TIMES X N)))))
;=> CLOSED-SCALER
(lisp '(LET ((N 0)) (FUNCALL (QUOTED-SCALER 3) 5)))
;=> 0
(lisp '(LET ((N 0)) (FUNCALL (CLOSED-SCALER 3) 5)))
;=> 15
