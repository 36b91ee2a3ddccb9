;; The special forms of the teaching languages. They are apart from the procedures in the folder
;; above, which are written with Scheme's own.

;; (if question answer answer)
(define-syntax-rule (if question yes no)
  (scheme::if (%question 'if question) yes no))

;; (cond (question answer) … (else answer))
(define-syntax cond
  (syntax-rules (else)
    ((_ (question answer) ... (else otherwise))
     (scheme::cond ((%question 'cond question) answer) ... (else otherwise)))
    ((_ (question answer) ...)
     (scheme::cond ((%question 'cond question) answer) ... (else (htdp::%no-answer))))))

;; The last operand of `and` and of `or` is not checked, which keeps it a tail position.

;; (and question question …)
(define-syntax-rule (and question ... last)
  (scheme::and (%question 'and question) ... last))

;; (or question question …)
(define-syntax-rule (or question ... last)
  (scheme::or (%question 'or question) ... last))

;; (define-struct name (field …))
(define-syntax-rule (define-struct name (field ...))
  (scheme::define-struct name (field ...) #:transparent #:mutable))

;; (recur name ((name value) …) body)
(define-syntax-rule (recur name ((parameter value) ...) body)
  (let name ((parameter value) ...) body))

;; The placeholders of a template.
(define-syntax .. (syntax-rules etc () ((_ . parts) (htdp::%unfinished '..))))
(define-syntax ... (syntax-rules etc () ((_ . parts) (htdp::%unfinished '...))))
(define-syntax .... (syntax-rules etc () ((_ . parts) (htdp::%unfinished '....))))
(define-syntax ..... (syntax-rules etc () ((_ . parts) (htdp::%unfinished '.....))))
(define-syntax ...... (syntax-rules etc () ((_ . parts) (htdp::%unfinished '......))))

(define-syntax-rule (: . parts)
  (syntax-error "signatures are not supported: write this one as a comment"))
