#lang eopl
;; The bodies of `cases` are tail positions, so the limit is never met.
;; options: --max-depth 40
(define-datatype t t? (more (n number?)) (done))
(define (down v) (cases t v (more (n) (down (if (= n 0) (done) (more (- n 1))))) (else (display "done"))))
(down (more 200))
;=> done
