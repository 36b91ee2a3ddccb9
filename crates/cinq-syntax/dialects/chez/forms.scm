;; Chez Scheme's special forms.

;; (rec name expression)
(define-syntax-rule (rec name value)
  (letrec ((name value)) name))

;; (record-case expression ((key …) formals body …) … (else body …))
(define-syntax-rule (record-case subject clause ...)
  (let ((record subject)) (%record-case record clause ...)))

(define-syntax %record-case
  (syntax-rules (else)
    ((_ record) (void))
    ((_ record (else . body)) (let () . body))
    ((_ record ((key ...) formals . body) clause ...)
     (if (memv (car record) '(key ...))
         (%with-fields (cdr record) formals body)
         (%record-case record clause ...)))
    ((_ record (key formals . body) clause ...) (%record-case record ((key) formals . body) clause ...))))

;; Fields beyond those named are ignored.
(define-syntax %with-fields
  (syntax-rules ()
    ((_ fields () body) (let () . body))
    ((_ fields (name . more) body)
     (let ((left fields)) (let ((name (car left))) (%with-fields (cdr left) more body))))
    ((_ fields rest body) (let ((rest fields)) . body))))
