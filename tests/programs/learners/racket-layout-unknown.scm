;; An option that is not supported is refused, and not printed as if it were a value.
;; error: ~a: it does not take the keyword argument #:colour
#lang racket
(~a "a long name" #:colour 'red)
