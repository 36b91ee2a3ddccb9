;; The names of PLT Scheme that Racket has dropped or changed.

;; (define-struct name (field …) inspector)
(define-syntax define-struct
  (syntax-rules ()
    ((_ name (field ...)) (scheme::define-struct name (field ...) #:mutable))
    ((_ name (field ...) inspector) (scheme::define-struct name (field ...) #:mutable #:transparent))))

(define (make-hash-table . flags)
  (if (memq 'equal flags) (make-hash) (make-hasheq)))

(define hash-table? hash?)
(define hash-table-get hash-ref)
(define hash-table-put! hash-set!)
(define hash-table-remove! hash-remove!)
(define hash-table-count hash-count)
(define hash-table-copy hash-copy)
(define hash-table-map hash-map)
(define hash-table-for-each hash-for-each)
(define list-immutable list)

;; These come from (lib "list.ss") and (lib "string.ss").
(define (quicksort items before?) (sort items before?))

(define mergesort quicksort)

(define (expr->string value) (format "~s" value))
