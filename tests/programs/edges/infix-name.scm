;; An operator written between its operands is pointed out.
;; error: did you mean `(- n 1)`?
(define (down n) (if (= n 0) 0 (down n-1)))
(down 2)
