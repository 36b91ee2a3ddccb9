;; What Advanced Student adds to the other teaching languages.

(define set-posn-x! htdp/posn::set-posn-x!)
(define set-posn-y! htdp/posn::set-posn-y!)
(define pretty-print pretty-write)

;; An assignment's value is one that is printed at top level.
(define %assigned (%list->record (%record-type 'void '() 'opaque) '()))

;; (set! name value)
(define-syntax-rule (set! name value) (begin (scheme::set! name value) %assigned))

(define (void? value) (or (scheme::void? value) (eq? value %assigned)))

;; A table starts from lists of a key and a value.
(define (%entries lists)
  (map (lambda (entry) (scheme::cons (car entry) (cadr entry))) (%option 'make-hash lists '())))

(define (make-hash . lists) (racket::make-hash (%entries lists)))

(define (make-hasheq . lists) (racket::make-hasheq (%entries lists)))

(define (make-hasheqv . lists) (racket::make-hasheqv (%entries lists)))

(define (make-immutable-hash . lists) (racket::make-immutable-hash (%entries lists)))

(define (make-immutable-hasheq . lists) (racket::make-immutable-hasheq (%entries lists)))

(define (make-immutable-hasheqv . lists) (racket::make-immutable-hasheqv (%entries lists)))

(define-syntax-rule (define-datatype . parts)
  (syntax-error "Advanced Student's `define-datatype` is not supported: use `define-struct` for each variant"))
