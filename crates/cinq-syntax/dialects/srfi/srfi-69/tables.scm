;; SRFI 69's constructor, which takes the place of Guile's own.

(define make-hash-table scheme::make-hash-table)
