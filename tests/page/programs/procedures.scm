(define (square x) (* x x))
(define (thunk) (lambda (k) k))
(define t (thunk))
