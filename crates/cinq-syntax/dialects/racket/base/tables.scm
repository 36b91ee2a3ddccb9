;; Hash tables, with racket/hash.

(define (make-hash [entries '()]) (%make-table 'hash #t entries))
(define (make-hasheq [entries '()]) (%make-table 'hasheq #t entries))
(define (make-hasheqv [entries '()]) (%make-table 'hasheqv #t entries))
(define make-weak-hash make-hash)
(define make-weak-hasheq make-hasheq)
(define make-weak-hasheqv make-hasheqv)
(define (make-immutable-hash [entries '()]) (%make-table 'hash #f entries))
(define (make-immutable-hasheq [entries '()]) (%make-table 'hasheq #f entries))
(define (make-immutable-hasheqv [entries '()]) (%make-table 'hasheqv #f entries))
(define (hash . parts) (%make-table 'hash #f (%entries 'hash parts)))
(define (hasheq . parts) (%make-table 'hasheq #f (%entries 'hasheq parts)))
(define (hasheqv . parts) (%make-table 'hasheqv #f (%entries 'hasheqv parts)))

;; Pairs each key with the value that follows it.
(define (%entries who parts)
  (cond ((null? parts) '())
        ((null? (cdr parts))
         (raise-arguments-error
          who "key does not have a value (i.e., an odd number of arguments were provided)"
          "key" (car parts)))
        (else (cons (cons (car parts) (cadr parts)) (%entries who (cddr parts))))))

(define (%mutable-table? table) (cdr (%table-kind table)))

(define (%table-like table entries)
  (%make-table (car (%table-kind table)) (%mutable-table? table) entries))

(define %table-keys scheme::hash-keys)

(define (hash-eq? table) (eq? (car (%table-kind table)) 'hasheq))
(define (hash-eqv? table) (eq? (car (%table-kind table)) 'hasheqv))

(define (immutable? value)
  (cond ((hash? value) (not (%mutable-table? value)))
        ((or (string? value) (vector? value) (box? value) (bytes? value))
         (error 'immutable? "not supported for strings, vectors and boxes, which are all mutable"))
        (else #f)))

(define (hash-clear table) (%table-like table '()))
(define hash-copy-clear hash-clear)

(define (hash-update table key update . default)
  (%expect 'hash-update 'table table)
  (when (and (null? default) (not (%table-has? table key))) (%no-such-key 'hash-update key))
  (hash-set table key (update (apply hash-ref table key default))))

(define (hash-set* table . parts)
  (for/fold ((table table)) ((entry (in-list (%entries 'hash-set* parts))))
    (hash-set table (car entry) (cdr entry))))

(define (hash-set*! table . parts)
  (for ((entry (in-list (%entries 'hash-set*! parts))))
    (hash-set! table (car entry) (cdr entry))))

;; The order that try-order? asks for: by kind, and then within each kind.
(define (%key<? a b)
  (define (kind key)
    (index-where (list boolean? char? real? keyword? symbol? string? null? (const #t))
                 (lambda (is?) (is? key))))
  (cond ((not (= (kind a) (kind b))) (< (kind a) (kind b)))
        ((boolean? a) (and b (not a)))
        ((char? a) (char<? a b))
        ((real? a) (< a b))
        ((symbol? a) (symbol<? a b))
        (else (and (string? a) (string<? a b)))))

(define (%entries-of who table ordered?)
  (let ((entries (%table->alist (%expect who 'table table))))
    (if ordered? (sort entries %key<? #:key car) entries)))

(define (hash->list table [ordered? #f]) (%entries-of 'hash->list table ordered?))
(define (hash-keys table [ordered? #f]) (%map car (%entries-of 'hash-keys table ordered?)))
(define (hash-values table [ordered? #f]) (%map cdr (%entries-of 'hash-values table ordered?)))

(define (hash-map table f [ordered? #f])
  (%map (lambda (entry) (f (car entry) (cdr entry))) (%entries-of 'hash-map table ordered?)))

(define (hash-for-each table f [ordered? #f])
  (for-each (lambda (entry) (f (car entry) (cdr entry))) (%entries-of 'hash-for-each table ordered?)))

(define (hash-map/copy table f)
  (%table-like table (hash-map table (lambda (key value) (call-with-values (lambda () (f key value)) cons)))))

(define (hash-keys-subset? table other)
  (andmap (lambda (key) (hash-has-key? other key)) (%table-keys table)))

(define (%combiner who combine)
  (lambda (key a b)
    (if combine (combine a b) (error who "duplicate values for key ~s: ~s and ~s" key a b))))

(define (%merge store table others combine)
  (for*/fold ((table table)) ((other (in-list others)) ((key value) other))
    (store table key (if (hash-has-key? table key) (combine key (hash-ref table key) value) value))))

(define (hash-union table #:combine [combine #f] #:combine/key [both (%combiner 'hash-union combine)]
                    . others)
  (%merge hash-set table others both))

(define (hash-union! table #:combine [combine #f] #:combine/key [both (%combiner 'hash-union! combine)]
                     . others)
  (%merge (lambda (table key value) (hash-set! table key value) table) table others both)
  (void))

(define (hash-intersect table #:combine [combine #f]
                        #:combine/key [both (%combiner 'hash-intersect combine)] . others)
  (%table-like table
               (for/list (((key value) table)
                          #:when (andmap (lambda (other) (hash-has-key? other key)) others))
                 (cons key (foldl (lambda (other value) (both key value (hash-ref other key)))
                                  value
                                  others)))))
