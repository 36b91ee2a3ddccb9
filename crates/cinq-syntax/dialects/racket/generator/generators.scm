;; racket/generator. A generator keeps the continuation of its last `yield`.

(define %generator-type (%record-type 'generator '(resume state) 'opaque #f #f 0))
(define %generator (%record-constructor %generator-type 'generator))
(define generator? (%record-predicate %generator-type 'generator?))
(define %state-of (%record-accessor %generator-type 'generator-state 1))
(define %yielder (%make-parameter #f #f))

(define (generator-state generator)
  ((%state-of generator)))

(define (yield . results)
  (if (%yielder)
      ((%yielder) (apply values results))
      (error 'yield "must be called in the context of a generator")))

(define (%make-generator body)
  (define state 'fresh)
  (define return #f)
  (define (suspend results)
    (let/cc resume
      (set! next resume)
      (set! state 'suspended)
      (return results)))
  (define (next . arguments)
    (let ((results (parameterize ((%yielder suspend)) (apply body arguments))))
      (set! next (lambda ignored (return results)))
      (set! state 'done)
      (return results)))
  (%generator (lambda arguments
                (when (eq? state 'running) (error 'generator "cannot call a running generator"))
                (unless (eq? state 'done) (set! state 'running))
                (let/cc caller
                  (set! return caller)
                  (apply next arguments)))
              (lambda () state)))

;; (generator (parameter …) body …)
(define-syntax-rule (generator parameters form more ...) (%make-generator (lambda parameters form more ...)))

;; (infinite-generator body …)
(define-syntax-rule (infinite-generator form more ...) (generator () (let again () form more ... (again))))

;; (in-generator body …)
(define-syntax in-generator
  (syntax-rules (#:arity)
    ((_ #:arity count form more ...) (in-generator form more ...))
    ((_ form more ...) (%generated (%lambda () form more ...)))))

(define (%generated body)
  (%sequence (let ((source (%make-generator body)))
               (%producing source (lambda (item) (eq? (generator-state source) 'done))))))

(define (sequence->generator sequence)
  (generator () (for ((item sequence)) (yield item))))

(define (sequence->repeated-generator sequence)
  (sequence->generator (in-cycle sequence)))
