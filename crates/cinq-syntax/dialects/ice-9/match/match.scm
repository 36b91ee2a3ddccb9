;; Guile's (ice-9 match).

(define-native match)

;; (match-lambda (pattern body …) …)
(define-syntax-rule (match-lambda clause ...) (lambda (value) (match value clause ...)))

;; (match-lambda* (pattern body …) …)
(define-syntax-rule (match-lambda* clause ...) (lambda arguments (match arguments clause ...)))

;; (match-let ((pattern value) …) body …)
(define-syntax-rule (match-let ((pattern value) ...) form more ...)
  (match (list value ...) ((pattern ...) form more ...)))

;; (match-let* ((pattern value) …) body …)
(define-syntax match-let*
  (syntax-rules ()
    ((_ () form more ...) (let () form more ...))
    ((_ ((pattern value) later ...) form more ...)
     (match value (pattern (match-let* (later ...) form more ...))))))
