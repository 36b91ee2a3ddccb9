;; Positions, which the teaching languages have built in.

(define-struct posn (x y) #:transparent #:mutable)
