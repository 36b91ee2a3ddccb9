;; One program under three binding rules, and the call tracer.
(load "small-lisp.scm")

;; y is free in foo, and bar calls foo while a y of its own is bound.
(define program
  '((define y 0)
    (define foo (lambda (x) (list x y)))
    (define bar (lambda (y) (foo 1991)))
    (list (bar 100) (foo 3))))

(run-lisp (make-lisp lexical) program)        ;=> ((1991 0) (3 0))
(run-lisp (make-lisp dynamic) program)        ;=> ((1991 100) (3 0))

;; Shallow binding is another way to build dynamic scope, with the same results.
(run-lisp (make-lisp shallow) program)        ;=> ((1991 100) (3 0))

;; Dotted parameters.
(run-lisp (make-lisp lexical)
          '((define (rotate first . others) (append others (list first)))
            ((lambda all all) (rotate 1) (rotate 1 2 3))))
;=> ((1) (2 3 1))

;; Recursive calls go through the global name, so the tracer sees them too.
(define lisp (make-lisp lexical))
(run-lisp lisp '((define (power base n) (if (= n 0) 1 (* base (power base (- n 1)))))))
;=> power
(trace-calls! 'power lisp)
(run-lisp lisp '((power 5 2)))
;=> call (power 5 2)
;=> | call (power 5 1)
;=> | | call (power 5 0)
;=> | | gives 1
;=> | gives 5
;=> gives 25
;=> 25
