;; An option that is not supported is refused, and not printed as if it were a value.
;; error: ~a: this option is not supported: #:max-width
#lang racket
(~a "a long name" #:max-width 4)
