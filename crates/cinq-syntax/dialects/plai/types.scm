;; The datatypes of Programming Languages: Application and Interpretation.

(define-native define-type type-case)

;; The contracts are looked at when the first value is made.
(define (%field-guard fields contracts)
  (let ((guard (delay (apply racket/contract::%field-guard (force contracts)))))
    (eopl::%guard-of (lambda arguments (apply (force guard) arguments)) contracts)))
