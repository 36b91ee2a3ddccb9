;; syntax-error reports its message when the macro is expanded.
;; error: wanted a name
(import (scheme base))

(define-syntax name-only (syntax-rules () ((_ (a . b)) (syntax-error "wanted a name" (a . b)))))
(define (never-called) (name-only (1 2)))
