;; SRFI 26: a procedure from a call with slots.

;; (cut procedure operand-or-<> …)
(define-syntax-rule (cut . parts) (%cut #f () () () . parts))

;; (cute procedure operand-or-<> …)
(define-syntax-rule (cute . parts) (%cut #t () () () . parts))

(define-syntax %cut
  (syntax-rules (<> <...>)
    ((_ early? bindings slots call) (let bindings (lambda slots call)))
    ((_ early? bindings (slot ...) (part ...) <...>)
     (let bindings (lambda (slot ... . rest) (apply part ... rest))))
    ((_ early? bindings (slot ...) (part ...) <> . more)
     (%cut early? bindings (slot ... new) (part ... new) . more))
    ((_ #t (binding ...) slots (part ...) value . more)
     (%cut #t (binding ... (new value)) slots (part ... new) . more))
    ((_ #f bindings slots (part ...) value . more) (%cut #f bindings slots (part ... value) . more))))
