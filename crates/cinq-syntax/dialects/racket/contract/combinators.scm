;; Contracts for data.

(define (%anything? value) #t)
(define (%passing value blame) value)
(define any/c (%list->record %contract-type (list %anything? 'any/c #t %passing)))
(define (none/c value) #f)
(define false/c #f)
(define (natural-number/c value) (exact-nonnegative-integer? value))

;; A contract that is built from others. `make` gets them, and gives the test and the enforcer.
(define (%compound head parts make)
  (let ((parts (map %coerce parts)))
    (let-values (((test enforce) (apply make parts)))
      (%contract test (cons head (map %name-of parts)) (andmap %flat? parts) enforce))))

(define (%passes? contract value)
  ((%test-of contract) value))

(define (and/c . parts)
  (%compound 'and/c parts
             (lambda parts
               (values (lambda (value) (andmap (lambda (part) (%passes? part value)) parts))
                       (lambda (value blame)
                         (foldl (lambda (part value) (%enforce part value (%inside blame "an and/c case of")))
                                value
                                parts))))))

(define (or/c . parts)
  (%compound 'or/c parts
             (lambda parts
               (define (choice value) (findf (lambda (part) (%passes? part value)) parts))
               (values (lambda (value) (and (choice value) #t))
                       (lambda (value blame)
                         (let ((part (choice value)))
                           (cond ((not part) (%blame blame (cons 'or/c (map %name-of parts)) value))
                                 ((%flat? part) value)
                                 (else (%enforce part value blame)))))))))

(define first-or/c or/c)
(define one-of/c or/c)
(define symbols or/c)

(define (not/c part)
  (%flat (list 'not/c (contract-name part)) (negate (flat-contract-predicate part))))

(define (%comparing head holds? . bounds)
  (%flat (cons head bounds) (lambda (value) (and (real? value) (holds? value)))))

(define (=/c n) (%comparing '=/c (lambda (value) (= value n)) n))
(define (</c n) (%comparing '</c (lambda (value) (< value n)) n))
(define (>/c n) (%comparing '>/c (lambda (value) (> value n)) n))
(define (<=/c n) (%comparing '<=/c (lambda (value) (<= value n)) n))
(define (>=/c n) (%comparing '>=/c (lambda (value) (>= value n)) n))
(define (between/c low high) (%comparing 'between/c (lambda (value) (<= low value high)) low high))
(define (real-in low high) (%comparing 'real-in (lambda (value) (<= low value high)) low high))

(define (integer-in low high)
  (%comparing 'integer-in
              (lambda (value) (and (exact-integer? value) (<= (or low value) value (or high value))))
              low high))

(define (char-in low high)
  (%flat (list 'char-in low high) (lambda (value) (and (char? value) (char<=? low value high)))))

(define (string-len/c size)
  (%flat (list 'string-len/c size) (lambda (value) (and (string? value) (< (string-length value) size)))))

;; A contract for a container. `pieces` takes the value and the parts, and gives a list of
;; (part piece place). `rebuild` makes the container from checked pieces. Without it, the container
;; is checked only as it is now, and a part that is not flat only as far as its test goes.
(define (%container head parts kind? pieces rebuild)
  (%compound head parts
             (lambda parts
               (define (checked value blame)
                 (map (match-lambda ((list part piece place) (%enforce part piece (%inside blame place))))
                      (apply pieces value parts)))
               (values (lambda (value)
                         (and (kind? value)
                              (andmap (lambda (piece) (%passes? (car piece) (cadr piece)))
                                      (apply pieces value parts))))
                       (lambda (value blame)
                         (unless (kind? value)
                           (%blame blame (or (object-name kind?) (cons head (map %name-of parts))) value))
                         (let ((checked (checked value blame)))
                           (if (and rebuild (not (andmap %flat? parts))) (rebuild checked) value)))))))

(define (%elements ->list)
  (lambda (value part) (map (lambda (item) (list part item "an element of")) (->list value))))

(define (%numbered ->list)
  (lambda (value . parts)
    (for/list ((part (in-list parts)) (item (in-list (->list value))) (n (in-naturals 1)))
      (list part item (format "the ~a element of" (%ordinal n))))))

(define (listof part) (%container 'listof (list part) list? (%elements values) values))
(define (vectorof part #:flat? [flat? #f]) (%container 'vectorof (list part) vector? (%elements vector->list) #f))
(define (set/c part) (%container 'set/c (list part) generic-set? (%elements set->list) #f))

(define (non-empty-listof part)
  (%container 'non-empty-listof (list part) (lambda (value) (and (pair? value) (list? value)))
              (%elements values) values))

(define (list/c . parts)
  (%container 'list/c parts (lambda (value) (and (list? value) (= (length value) (length parts))))
              (%numbered values) values))

(define (vector/c . parts)
  (%container 'vector/c parts (lambda (value) (and (vector? value) (= (vector-length value) (length parts))))
              (%numbered vector->list) #f))

(define (cons/c first rest)
  (%container 'cons/c (list first rest) pair?
              (lambda (value first rest)
                (list (list first (car value) "the car of") (list rest (cdr value) "the cdr of")))
              (lambda (two) (apply cons two))))

(define (box/c part)
  (%container 'box/c (list part) box? (lambda (value part) (list (list part (unbox value) "the content of"))) #f))

(define (hash/c key value #:immutable [immutable 'dont-care] #:flat? [flat? #f])
  (%container 'hash/c (list key value) hash?
              (lambda (table key value)
                (append (map (lambda (item) (list key item "the keys of")) (hash-keys table))
                        (map (lambda (item) (list value item "the values of")) (hash-values table))))
              #f))

;; (struct/c type contract …)
(define-syntax-rule (struct/c type part ...)
  (%container 'struct/c (list part ...) (lambda (value) (%record-of? value type))
              (%numbered (lambda (value) (cddr (%record->list value)))) #f))

;; (recursive-contract contract)
(define-syntax-rule (recursive-contract contract kind ...)
  (%postponed '(recursive-contract contract) (delay (%coerce contract))))

(define (%postponed name promise)
  (%contract (lambda (value) (%passes? (force promise) value))
             name
             #f
             (lambda (value blame) (%enforce (force promise) value blame))))

;; (flat-rec-contract name contract …)
(define-syntax-rule (flat-rec-contract name part ...)
  (letrec ((name (%flat 'name (lambda (value) (%passes? whole value))))
           (whole (or/c part ...)))
    name))
