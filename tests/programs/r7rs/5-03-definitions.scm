;; Definitions of variables, values and syntax, at top level and in bodies.
(import (scheme base))

(define (tag name . items) (cons name items))
(define (all . items) items)
(list (tag 'a) (tag 'a 1) (all) (all 1 2))              ;=> ((a) (a 1) () (1 2))
(define level 1)
(define (get-level) level)
(define level (+ level 1))
(get-level)                                             ;=> 2
(begin (define a 1) (begin (define b (+ a 1))))
(list a b)                                              ;=> (1 2)
(let () (define a 10) (begin (define (f) (* a b)) (define b (+ a 1))) (f)) ;=> 110
((lambda (a) (define a 5) a) 1)                         ;=> 5
(define-values (q r) (floor/ 23 5))
(define-values (one . others) (values 1 2 3))
(define-values everything (values 4 5))
(define-values () (values))
(define-values (single) 6)
(list q r one others everything single)                 ;=> (4 3 1 (2 3) (4 5) 6)
(let ()
  (define-values (x y . z) (values 1 2 3))
  (define-values () (values))
  (define-values w (values x y))
  (define sum (+ x y))
  (list z w sum))                                       ;=> ((3) (1 2) 3)
(define-syntax double! (syntax-rules () ((_ v) (set! v (* 2 v)))))
(double! level)
level                                                   ;=> 4
(let () (define-syntax double! (syntax-rules () ((_ v) 'inner))) (double! level)) ;=> inner
(let () (define (double! v) (list v)) (double! level))  ;=> (4)
