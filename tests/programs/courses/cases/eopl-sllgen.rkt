#lang eopl
(define tokens '((gap (whitespace) skip) (count (digit (arbno digit)) number)))
(define rules '((route ("walk" count route) leg) (route ("halt") finish)))
(sllgen:make-define-datatypes tokens rules)
(define read-route (sllgen:make-string-parser tokens rules))
(define (distance r) (cases route r (leg (n more) (+ n (distance more))) (finish () 0)))
(display (distance (read-route "walk 12 walk 30 halt")))
;=> 42
