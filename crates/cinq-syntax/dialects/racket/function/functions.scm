;; racket/function.

;; (thunk* body …)
(define-syntax-rule (thunk* form more ...) (lambda (#:%all keywords . arguments) form more ...))

(define (const value)
  (define (const #:%all keywords . arguments) value)
  const)

(define (negate holds?)
  (%expect 'negate 'procedure holds?)
  (lambda (#:%all keywords . arguments) (not (%apply/keywords holds? keywords arguments))))

(define (curry f #:%all keywords . arguments)
  (%curry 'curry f append keywords arguments))

(define (curryr f #:%all keywords . arguments)
  (%curry 'curryr f (lambda (old new) (append new old)) keywords arguments))

;; The first arguments lead to a call only if f can take no more. Later ones do if they are enough.
(define (%curry who f join keywords arguments)
  (define ranges (%arities (%original (%expect who 'procedure f))))
  (define (waiting enough? keywords arguments)
    (define (curried #:%all more-keywords . more)
      (given enough? (append keywords more-keywords) (join arguments more)))
    (let ((name (object-name f)))
      (if name (%named (symbol-append 'curried: name) curried curried) curried)))
  (define (given enough? keywords arguments)
    (if (enough? (length arguments))
        (%apply/keywords f keywords arguments)
        (waiting least? keywords arguments)))
  (define (least? count) (ormap (lambda (range) (>= count (car range))) ranges))
  (define (most? count) (andmap (lambda (range) (and (cdr range) (>= count (cdr range)))) ranges))
  (if (and (null? keywords) (null? arguments))
      (waiting most? '() '())
      (given most? keywords arguments)))
