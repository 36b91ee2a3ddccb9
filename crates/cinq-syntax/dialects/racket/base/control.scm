;; Binding and control.

;; (parameterize* ((parameter value) …) body …)
(define-syntax parameterize*
  (syntax-rules ()
    ((_ () form more ...) (let () form more ...))
    ((_ (first binding ...) form more ...)
     (parameterize (first) (parameterize* (binding ...) form more ...)))))

(define with-handlers* with-handlers)

;; (letrec-values (((name …) value) …) body …)
(define-syntax-rule (letrec-values ((names value) ...) form more ...)
  (let () (define-values names value) ... (let () form more ...)))

;; (set!-values (name …) value)
(define-syntax-rule (set!-values (name ...) value) (%set-values (name ...) () value))

(define-syntax %set-values
  (syntax-rules ()
    ((_ () ((name new) ...) value) (receive (new ...) value (set! name new) ... (void)))
    ((_ (name . names) (pair ...) value) (%set-values names (pair ... (name new)) value))))

;; The machine calls this when a parameter is given a value.
(define (%assign-parameter! parameter value)
  (let ((convert (%parameter-converter parameter)))
    (%set-parameter! parameter (if convert (convert value) value))))

(define (make-parameter value [convert #f] [name #f])
  (%make-parameter value convert))

(define (call-with-exception-handler handler thunk)
  (with-exception-handler (lambda (raised) (raise (handler raised))) thunk))

(define (call-with-continuation-barrier thunk)
  (thunk))

(define (call-in-continuation continuation thunk)
  (%throw continuation thunk))

(define-native continuation?)

;; (implies premise conclusion)
(define-syntax-rule (implies premise conclusion) (if premise conclusion #t))

;; (nand test …)
(define-syntax-rule (nand test ...) (not (and test ...)))

;; (nor test …)
(define-syntax-rule (nor test ...) (not (or test ...)))

;; (delay body …)
(define-syntax-rule (delay form more ...) (%delay (%lambda () form more ...)))

;; (lazy body …)
(define-syntax-rule (lazy form more ...) (delay-force (make-promise (let () form more ...))))

(define (time-apply f arguments)
  (let* ((start (current-jiffy))
         (results (%values->list (apply f arguments)))
         (elapsed (quotient (* 1000 (- (current-jiffy) start)) (jiffies-per-second))))
    (values results elapsed elapsed 0)))
