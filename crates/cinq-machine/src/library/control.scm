;; Multiple values, winding, parameters, promises and search.
;; An extent says which winds, handlers and parameters are in force; see extent.rs.

(define (call-with-values producer consumer)
  (apply consumer (%values->list (producer))))

;; A jump out of the thunk needs no undoing: the continuation brings its own extent.
(define (%within extent thunk)
  (let* ((outer (%set-extent! extent))
         (result (thunk)))
    (%set-extent! outer)
    result))

(define (dynamic-wind before thunk after)
  (%expect 'dynamic-wind 'procedure before thunk after)
  (before)
  (let ((result (%within (%extent-with-wind before after) thunk)))
    (after)
    result))

;; Runs the after and before thunks between here and the extent, then makes the call there.
(define (%rewind extent procedure arguments)
  (do ((path (%winding-path extent) (cdr path)))
      ((null? path))
    (%set-extent! (cdar path))
    ((caar path)))
  (%set-extent! extent)
  (apply procedure arguments))

(define (exit . status)
  (%rewind '() emergency-exit (list (%option 'exit status #t))))

(define (make-parameter value . converter)
  (let ((convert (%option 'make-parameter converter #f)))
    (%make-parameter (if convert (convert value) value) convert)))

(define (%parameterize thunk . bindings)
  (let bind ((bindings bindings) (extent (%extent)))
    (if (null? bindings)
        (%within extent thunk)
        (let* ((convert (%parameter-converter (car bindings)))
               (value (if convert (convert (cadr bindings)) (cadr bindings))))
          (bind (cddr bindings) (%extent-with-parameter extent (car bindings) value))))))

;; What force hands over to when the promise has no value yet. Each link of a delay-force chain
;; is one more round of this loop.
(define (%force promise thunk)
  (%resolve! promise thunk (thunk))
  (force promise))

;; Each choice point is a continuation and the thunks that it has not tried.
(define (%amb . choices)
  (let ((points (%state-ref 'amb '())))
    (cond ((and (pair? choices) (null? (cdr choices))) ((car choices)))
          ((pair? choices)
           (call/cc (lambda (retry)
                      (%state-set! 'amb (cons (cons retry (cdr choices)) points))
                      ((car choices)))))
          ((pair? points)
           (%state-set! 'amb (cdr points))
           (%throw (caar points) (lambda () (apply %amb (cdar points)))))
          (else (error "amb: no choice is left")))))

;; Forms are expanded one at a time, since each may define the macros that the next one uses.
(define (load path . environment)
  (let ((environment (%option 'load environment (interaction-environment))))
    (call-with-values (lambda () (%begin-load path environment))
      (lambda (extent forms)
        (%within extent (lambda () (for-each (lambda (form) (eval form environment)) forms)))))))

(define (call-with-escape-continuation receiver)
  (call/cc receiver))

(define (call/ec receiver)
  (call/cc receiver))

(define (within-continuation continuation thunk)
  (%throw continuation thunk))
