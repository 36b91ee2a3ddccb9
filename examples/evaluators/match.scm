;; Pattern matching as a macro. mini-interpreter.scm puts it to work.
;;
;;   (match expression
;;     (pattern body ...)
;;     (pattern (when test) body ...)
;;     ...)
;;
;; runs the body of the first clause whose pattern fits and whose guard, if it
;; has one, is true. A pattern looks like the data that it matches:
;;
;;   ,name        anything, and binds name to it
;;   ,_           anything
;;   (p . q)      a pair whose car fits p and whose cdr fits q
;;   other data   an `equal?` value
;;
;; No pattern is left at run time, only tests of pairs. See them with
;;   cinq show expanded examples/evaluators/mini-interpreter.scm

(define-syntax match
  (syntax-rules ()
    ((_ expression clause ...)
     (let ((subject expression))
       (match-clauses subject clause ...)))))

;; A pattern can fail in many places. Naming the remaining clauses `next` keeps
;; them from being copied to each.
(define-syntax match-clauses
  (syntax-rules (when)
    ((_ subject)
     (error "no pattern matches:" subject))
    ((_ subject (pattern (when test) body more ...) clause ...)
     (let ((next (lambda () (match-clauses subject clause ...))))
       (match-pattern subject pattern (if test (let () body more ...) (next)) (next))))
    ((_ subject (pattern body ...) clause ...)
     (match-clauses subject (pattern (when #t) body ...) clause ...))))

;; (match-pattern subject pattern yes no) becomes yes, inside the bindings that
;; the pattern makes, or else no. The reader turns ,name into (unquote name).
;; Hygiene keeps the `head` and `tail` of each level apart from all the others.
(define-syntax match-pattern
  (syntax-rules (unquote _)
    ((match-pattern subject (unquote _) yes no)
     yes)
    ((match-pattern subject (unquote name) yes no)
     (let ((name subject)) yes))
    ((match-pattern subject (p . q) yes no)
     (if (pair? subject)
         (let ((head (car subject)) (tail (cdr subject)))
           (match-pattern head p (match-pattern tail q yes no) no))
         no))
    ((match-pattern subject datum yes no)
     (if (equal? subject 'datum) yes no))))
