;; Guile's special forms.

(define-native define-module export use-modules)

(define re-export export)

;; (define-public name value)
(define-syntax define-public
  (syntax-rules ()
    ((_ (name . formals) . body) (begin (define (name . formals) . body) (export name)))
    ((_ name value) (begin (define name value) (export name)))))

;; Modules are looked for beside the file that uses them.
(define-syntax-rule (add-to-load-path folder) (begin))

;; (current-filename)
(define-syntax-rule (current-filename) (caddr (%place)))

;; (define* (name parameter … #:optional parameter … #:key parameter …) body …)
(define-syntax-rule (define* (name . formals) . body)
  (define name (lambda* formals . body)))

;; (lambda* (parameter … #:optional parameter … #:key parameter …) body …)
(define-syntax-rule (lambda* formals . body)
  (%required () formals body))

(define-syntax %required
  (syntax-rules (#:optional #:key #:rest)
    ((_ (name ...) (#:optional . more) body) (lambda (name ... . left) (%optional* left more body)))
    ((_ (name ...) (#:key . more) body) (lambda (name ... . left) (%keys left () more body)))
    ((_ (name ...) (#:rest rest) body) (lambda (name ... . rest) . body))
    ((_ (name ...) (next . more) body) (%required (name ... next) more body))
    ((_ (name ...) rest body) (lambda (name ... . rest) . body))))

(define-syntax %optional*
  (syntax-rules (#:key #:rest)
    ((_ left (#:key . more) body) (%keys left () more body))
    ((_ left (#:rest rest) body) (let ((rest left)) . body))
    ((_ left ((name default) . more) body)
     (let* ((given? (and (pair? left) (not (keyword? (car left)))))
            (name (if given? (car left) default))
            (left (if given? (cdr left) left)))
       (%optional* left more body)))
    ((_ left (name . more) body) (%optional* left ((name #f) . more) body))
    ((_ left () body) (%keys left () () body))
    ((_ left rest body) (let ((rest left)) . body))))

(define-syntax %keys
  (syntax-rules (#:rest #:allow-other-keys)
    ((_ left known (#:allow-other-keys) body) (let () . body))
    ((_ left known (#:rest rest) body) (let ((rest left)) . body))
    ((_ left known ((name default) . more) body)
     (let ((name (let ((given (%given 'name left))) (if given (cadr given) default))))
       (%keys left (name . known) more body)))
    ((_ left known (name . more) body) (%keys left known ((name #f) . more) body))
    ((_ left known () body) (begin (%refuse-others 'known left) (let () . body)))
    ((_ left known rest body) (let ((rest left)) . body))))

(define (%given name arguments)
  (cond ((not (and (pair? arguments) (pair? (cdr arguments)))) #f)
        ((eq? (car arguments) (symbol->keyword name)) arguments)
        (else (%given name (cddr arguments)))))

(define (%refuse-others known arguments)
  (cond ((null? arguments))
        ((and (memq (car arguments) (map symbol->keyword known)) (pair? (cdr arguments)))
         (%refuse-others known (cddr arguments)))
        (else (error "the procedure does not take this argument:" (car arguments)))))

(define (keyword? value) (and (symbol? value) (string-prefix? "#:" (symbol->string value))))

(define (symbol->keyword name) (string->symbol (string-append "#:" (symbol->string name))))

(define (keyword->symbol keyword) (string->symbol (string-tail (symbol->string keyword) 2)))

;; (while test body …)
(define-syntax-rule (while test form ...)
  (do () ((not test) #f) form ...))

;; (false-if-exception expression)
(define-syntax-rule (false-if-exception form)
  (guard (raised (#t #f)) form))
