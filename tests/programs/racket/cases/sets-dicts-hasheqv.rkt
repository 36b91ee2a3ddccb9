#lang racket
(define shelf (dict-set (make-immutable-hasheqv) 1 'jam))
(list (dict-ref shelf 1) (dict-has-key? shelf 2) (dict-keys shelf))
(set-member? (set-add (list->set '(1 2)) 3) 3)
(struct jar (size lid) #:transparent)
(struct-copy jar (jar 1 'tin) [size 2])
;=> '(jam #f (1))
;=> #t
;=> (jar 2 'tin)
