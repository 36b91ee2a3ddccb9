;; The operations on hash tables that call a procedure. A walk visits the entries that the table
;; had when it began.

(define (hash-table-ref table key . procedures)
  (cond ((%table-has? (%expect 'hash-table-ref 'table table) key)
         (let ((value (%table-ref table key #f)))
           (if (> (length procedures) 1) ((cadr procedures) value) value)))
        ((and (pair? procedures) (car procedures)) ((car procedures)))
        (else (%no-such-key 'hash-table-ref key))))

(define (hash-table-update! table key update . fail)
  (let ((fail (or (%option 'hash-table-update! fail #f)
                  (lambda () (%no-such-key 'hash-table-update! key)))))
    (%expect 'hash-table-update! 'table table)
    (%table-set! table key (update (hash-table-ref table key fail)))))

(define (hash-table-update!/default table key update default)
  (%expect 'hash-table-update!/default 'table table)
  (%table-set! table key (update (%table-ref table key default))))

(define (hash-table-intern! table key make)
  (hash-ref! (%expect 'hash-table-intern! 'table table) key make))

(define (hash-table-walk table f)
  (hash-for-each (%expect 'hash-table-walk 'table table) f))

(define (hash-table-for-each table f)
  (hash-for-each (%expect 'hash-table-for-each 'table table) f))

(define (hash-table-fold table f initial)
  (fold (lambda (entry result) (f (car entry) (cdr entry) result))
        initial
        (%table->alist (%expect 'hash-table-fold 'table table))))

;; In Racket a default is called if it is a procedure, and is the result if it is not.
(define (hash-ref table key . default)
  (cond ((%table-has? (%expect 'hash-ref 'table table) key) (%table-ref table key #f))
        ((null? default) (%no-such-key 'hash-ref key))
        ((procedure? (%option 'hash-ref default #f)) ((car default)))
        (else (car default))))

(define (hash-ref! table key default)
  (if (%table-has? (%expect 'hash-ref! 'table table) key)
      (%table-ref table key #f)
      (let ((value (if (procedure? default) (default) default)))
        (%table-set! table key value)
        value)))

(define (hash-update! table key update . default)
  (let ((default (%option 'hash-update! default (lambda () (%no-such-key 'hash-update! key)))))
    (%expect 'hash-update! 'table table)
    (%table-set! table key (update (hash-ref table key default)))))

(define (hash-update table key update . default)
  (let ((copy (hash-copy (%expect 'hash-update 'table table))))
    (apply hash-update! copy key update default)
    copy))

(define (hash-for-each table f)
  (for-each (lambda (entry) (f (car entry) (cdr entry)))
            (%table->alist (%expect 'hash-for-each 'table table))))

(define (hash-map table f)
  (map (lambda (entry) (f (car entry) (cdr entry)))
       (%table->alist (%expect 'hash-map 'table table))))

;; SRFI 69's view of how a table hashes. No table calls these.

(define (hash-table-equivalence-function table)
  (if (hash-equal? (%expect 'hash-table-equivalence-function 'table table)) equal? eqv?))

(define (hash-table-hash-function table)
  (if (hash-equal? (%expect 'hash-table-hash-function 'table table)) equal-hash hash-by-identity))

;; Objects have no address to show, and their contents may change, so they all share one hash.
(define (hash-by-identity key . bound)
  (apply equal-hash (and (or (symbol? key) (number? key) (char? key)) key) bound))

(define (string-ci-hash string . bound)
  (apply string-hash (string-foldcase string) bound))

;; MIT Scheme's one table of pairs of keys. Keys are compared with equal?, so they may be lists.
(define (2d-put! first second value)
  (%state-set! '2d (or (%state-ref '2d #f) (make-equal-hash-table)))
  (%table-set! (%state-ref '2d #f) (cons first second) value))

(define (2d-get first second)
  (let ((table (%state-ref '2d #f)))
    (and table (%table-ref table (cons first second) #f))))
