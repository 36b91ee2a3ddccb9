;; Environments, for metacircular.scm and analysing.scm.
;;
;; An environment is a list of frames, innermost first. A frame holds a list of
;; bindings, and a binding is a pair (name . value).

(define (make-frame bindings) (cons 'frame bindings))
(define (frame-bindings frame) (cdr frame))

;; Lookup and assignment both begin by finding the binding.
(define (binding-of name env)
  (cond ((null? env) (error "unbound variable:" name))
        ((assq name (frame-bindings (car env))))
        (else (binding-of name (cdr env)))))

(define (lookup name env) (cdr (binding-of name env)))

(define (assign! name value env)
  (set-cdr! (binding-of name env) value)
  name)

;; A definition looks no further than the innermost frame.
(define (define! name value env)
  (let* ((frame (car env))
         (binding (assq name (frame-bindings frame))))
    (if binding
        (set-cdr! binding value)
        (set-cdr! frame (cons (cons name value) (frame-bindings frame))))
    name))

;; A name in place of the list's tail takes all the arguments that are left.
(define (pair-up parameters arguments)
  (cond ((symbol? parameters) (list (cons parameters arguments)))
        ((null? parameters)
         (if (null? arguments) '() (error "too many arguments:" arguments)))
        ((null? arguments) (error "no arguments for:" parameters))
        (else (cons (cons (car parameters) (car arguments))
                    (pair-up (cdr parameters) (cdr arguments))))))

(define (extend parameters arguments env)
  (cons (make-frame (pair-up parameters arguments)) env))

;; The evaluated language borrows its primitives from the Scheme that runs it.
(define (make-global-environment)
  (extend '(+ - * = < > quotient remainder not eq? equal?
            cons car cdr list null? pair? display newline)
          (list + - * = < > quotient remainder not eq? equal?
                cons car cdr list null? pair? display newline)
          '()))

;; A procedure made by the evaluated program.
(define-record-type closure
  (make-closure parameters body env)
  closure?
  (parameters closure-parameters)
  (body closure-body)
  (env closure-env))
