;; By need the operator comes first, since it decides whether the operands are evaluated at all.
;; options: --order right-to-left --call-by need
(define seen '())
(define (note x) (set! seen (cons x seen)) x)
(define (order) (reverse seen))
((begin (note 'operator) list) (note 1) (note 2) (note 3)) ;=> (1 2 3)
(order)                                                 ;=> (operator 3 2 1)
((lambda (a b) a) (note 1) (error "unused"))            ;=> 1
