(define-module (support shop tax))
(define rate 1/5)
(define-public (tax n) (* n rate))
