;; The teaching languages' checks as a library for Racket's files, where they wait for `(test)`.

;; (check-expect actual expected)
(define-syntax-rule (check-expect actual expected)
  (%keep (%place) (%lambda () (%compare 'check-expect actual expected))))

;; (check-within actual expected tolerance)
(define-syntax-rule (check-within actual expected tolerance)
  (%keep (%place) (%lambda () (%compare-within actual expected tolerance))))

;; (check-random actual expected)
(define-syntax-rule (check-random actual expected)
  (%keep (%place) (%lambda () (%compare-random (%lambda () actual) (%lambda () expected)))))

;; (check-member-of actual expected …)
(define-syntax-rule (check-member-of actual expected ...)
  (%keep (%place) (%lambda () (%find-member actual (list expected ...)))))

;; (check-range actual low high)
(define-syntax-rule (check-range actual low high)
  (%keep (%place) (%lambda () (%find-in-range actual low high))))

;; (check-satisfied actual holds?)
(define-syntax-rule (check-satisfied actual holds?)
  (%keep (%place) (%lambda () (%satisfy actual holds? 'holds?))))

;; (check-error form message …)
(define-syntax-rule (check-error form message ...)
  (%keep (%place) (%lambda () (%provoke (%lambda () form) (or message ... #f)))))

(define (%keep place check)
  (%state-set! 'waiting-checks (cons (list place check) (%state-ref 'waiting-checks '()))))

(define (test)
  (let ((waiting (reverse (%state-ref 'waiting-checks '()))))
    (%state-set! 'waiting-checks '())
    (for-each (lambda (entry) (apply %run-check entry)) waiting)
    (when (pair? waiting) (%summarize))))
