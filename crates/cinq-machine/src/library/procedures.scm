;; Procedures that make procedures.

(define (compose . procedures)
  (apply %expect 'compose 'procedure values procedures)
  (reduce-right (lambda (outer inner)
                  (lambda arguments (call-with-values (lambda () (apply inner arguments)) outer)))
                values
                procedures))

(define (compose1 . procedures)
  (apply compose procedures))

;; Arguments are gathered until there are enough. The first call never applies f.
(define (curry f . arguments)
  (%expect 'curry 'procedure f)
  (lambda more
    (let ((arguments (append arguments more)))
      (if (%needs-more? f (length arguments)) (apply curry f arguments) (apply f arguments)))))

(define (curryr f . arguments)
  (%expect 'curryr 'procedure f)
  (lambda more
    (let ((arguments (append more arguments)))
      (if (%needs-more? f (length arguments)) (apply curryr f arguments) (apply f arguments)))))

(define (const value)
  (lambda ignored value))

(define (constant-procedure value)
  (lambda ignored value))

(define (negate holds?)
  (%expect 'negate 'procedure holds?)
  (lambda arguments (not (apply holds? arguments))))

(define (conjoin . tests)
  (lambda arguments (every (lambda (test) (apply test arguments)) tests)))

(define (disjoin . tests)
  (lambda arguments (any (lambda (test) (apply test arguments)) tests)))

;; The call in progress is kept in a parameter as its level and the depth of its body. A traced
;; call that starts at that depth is a tail call: it stays at that level and reports no result.
(define (%trace name f)
  (define current (%state-ref 'trace (make-parameter '(-1 . #f))))
  (define (traced . arguments)
    (let ((depth (stack-depth)) (level (car (current))))
      (cond ((eqv? depth (cdr (current)))
             (%trace-call level name arguments)
             (apply f arguments))
            (else
             (%trace-call (+ level 1) name arguments)
             (%trace-result (+ level 1) (enter (list (+ level 1)) arguments))))))
  (define (enter call arguments)
    (%parameterize (lambda ()
                     (let ((depth (stack-depth)))
                       (set-cdr! call depth)
                       (apply f arguments)))
                   current
                   call))
  (%expect 'trace 'procedure f)
  (%state-set! 'trace current)
  (cond ((assq f (%state-ref 'traced '())) f)
        (else (%state-set! 'traced (cons (cons traced f) (%state-ref 'traced '())))
              traced)))

(define (%untrace f)
  (let ((entry (assq f (%state-ref 'traced '()))))
    (if entry (cdr entry) f)))
