;; This folder holds names from MIT Scheme, Guile and Chez Scheme that clash with nothing, so a file
;; gets them without an option. These are MIT Scheme's conditions and tables.

(define (access-condition condition field)
  (case field
    ((message) (error-object-message condition))
    ((irritants) (error-object-irritants condition))
    ((name datum) (car (error-object-irritants condition)))
    (else (error "access-condition: the condition has no such field:" field))))

;; A type of condition is its predicate.
(define condition-type:error error-object?)
(define condition-type:arithmetic-error exn:fail:contract:divide-by-zero?)
(define condition-type:divide-by-zero exn:fail:contract:divide-by-zero?)

(define (condition-type:unbound-variable condition) (eq? (%error-kind condition) 'unbound))

;; A handler that returns leaves the condition to those outside it.
(define (bind-condition-handler types handler thunk)
  (with-exception-handler
   (lambda (condition)
     (when (or (null? types) (any (lambda (is?) (is? condition)) types)) (handler condition))
     (raise-continuable condition))
   thunk))

(define (make-1d-table) (make-strong-eqv-hash-table))

(define 1d-table? hash-table?)
(define 1d-table/put! hash-table-set!)
(define 1d-table/get hash-table-ref/default)
(define 1d-table/remove! hash-table-delete!)

(define (1d-table/lookup table key found missing)
  (if (hash-table-contains? table key) (found (hash-table-ref table key)) (missing)))

(define (1d-table/alist table) (reverse (hash-table->alist table)))

(define (association-procedure same? key-of)
  (lambda (key items) (find (lambda (item) (same? key (key-of item))) items)))

(define del-assq! del-assq)
(define del-assv! del-assv)
(define del-assoc! del-assoc)

(define (vector-binary-search items key compare)
  (let search ((low 0) (high (vector-length items)))
    (and (< low high)
         (let* ((middle (quotient (+ low high) 2))
                (order (compare key (vector-ref items middle))))
           (cond ((= order 0) (vector-ref items middle))
                 ((< order 0) (search low middle))
                 (else (search (+ middle 1) high)))))))

(define make-cell box)
(define cell? box?)
(define cell-contents unbox)
(define set-cell-contents! set-box!)
