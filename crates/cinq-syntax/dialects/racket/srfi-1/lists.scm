;; The names of SRFI 1 to which Racket's own libraries give another meaning.

(define map scheme::map)
(define for-each scheme::for-each)
(define remove scheme::remove)
(define count scheme::count)
(define filter-map scheme::filter-map)
(define append-map scheme::append-map)
