;; The names to which Racket gives another meaning than the common library does.

(define hash racket:hash)
(define remove racket:remove)
(define sort racket:sort)
(define stream racket:stream)
(define string-prefix? racket:string-prefix?)
(define string-suffix? racket:string-suffix?)
