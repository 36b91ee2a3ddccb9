#lang htdp/asl
;; State, vectors and tables.
(define-struct account (balance))
(define mine (make-account 10))
(define (deposit! amount) (begin (set-account-balance! mine (+ (account-balance mine) amount)) mine))
(deposit! 0.5)
(define count 0)
(set! count (add1 count))
(list count (vector 1 (list 2)) (box 'a) (make-hash (list (list 1 2))) (void) (delay 1))
(printf "~a ~s ~v\n" 1/2 #true (list 1))
(match (list 1 mine) [(list n (struct account (b))) (+ n b)])
(case count [(1) 'one] [else 'many])
(when (> count 5) 'big)
;=> (make-account 10.5)
;=> (void)
;=> (list 1 (vector 1 (list 2)) (box 'a) (make-hash (list (cons 1 2))) (void) (delay ...))
;=> 1/2 #true (list 1)
;=> 11.5
;=> 'one
