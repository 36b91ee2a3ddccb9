;; racket/set. A set is a record around a table whose keys are the members. As in Racket, a list
;; can stand for an immutable set.

(define %set-type (%record-type 'set '(members) 'set))
(define %set (%record-constructor %set-type 'set))
(define %hash-set? (%record-predicate %set-type 'set?))
(define %members (%record-accessor %set-type 'set 0))

(define (%new-set kind mutable? items)
  (%set (%make-table kind mutable? (%map (lambda (item) (cons item #t)) items))))

(define (list->set items) (%new-set 'hash #f items))
(define (list->seteq items) (%new-set 'hasheq #f items))
(define (list->seteqv items) (%new-set 'hasheqv #f items))
(define (list->mutable-set items) (%new-set 'hash #t items))
(define (list->mutable-seteq items) (%new-set 'hasheq #t items))
(define (list->mutable-seteqv items) (%new-set 'hasheqv #t items))
(define (set . items) (list->set items))
(define (seteq . items) (list->seteq items))
(define (seteqv . items) (list->seteqv items))
(define (mutable-set . items) (list->mutable-set items))
(define (mutable-seteq . items) (list->mutable-seteq items))
(define (mutable-seteqv . items) (list->mutable-seteqv items))

(define (generic-set? value) (or (%hash-set? value) (list? value)))
(define (set-mutable? value) (and (%hash-set? value) (%mutable-table? (%members value))))
(define (set? value) (and (%hash-set? value) (not (set-mutable? value))))
(define (set-equal? set) (hash-equal? (%members set)))
(define (set-eqv? set) (hash-eqv? (%members set)))
(define (set-eq? set) (hash-eq? (%members set)))

;; The table of a set, or #f for a list.
(define (%table-of who set)
  (cond ((%hash-set? set) (%members set))
        ((list? set) #f)
        (else (raise-argument-error who "generic-set?" set))))

(define (%fixed-table who set)
  (when (set-mutable? set) (raise-argument-error who "(not/c set-mutable?)" set))
  (%table-of who set))

(define (%changing-table who set)
  (if (set-mutable? set) (%members set) (raise-argument-error who "set-mutable?" set)))

(define (set->list set)
  (let ((table (%table-of 'set->list set))) (if table (%table-keys table) set)))

(define (set-count set)
  (let ((table (%table-of 'set-count set))) (if table (hash-count table) (length set))))

(define (set-empty? set)
  (= (set-count set) 0))

(define (set-member? set item)
  (let ((table (%table-of 'set-member? set)))
    (if table (%table-has? table item) (and (member item set) #t))))

(define (set-add set item)
  (let ((table (%fixed-table 'set-add set)))
    (cond ((set-member? set item) set)
          (table (%set (hash-set table item #t)))
          (else (cons item set)))))

(define (set-remove set item)
  (let ((table (%fixed-table 'set-remove set)))
    (if table (%set (hash-remove table item)) (remove* (list item) set))))

(define (set-first set)
  (when (set-empty? set) (raise-argument-error 'set-first "(and/c set? (not/c set-empty?))" set))
  (car (if (pair? set) set (%table-first (%members set)))))

(define (set-rest set) (set-remove set (set-first set)))
(define (set-add! set item) (hash-set! (%changing-table 'set-add! set) item #t))
(define (set-remove! set item) (hash-remove! (%changing-table 'set-remove! set) item))
(define (set-clear! set) (hash-clear! (%changing-table 'set-clear! set)))
(define (set-clear set) (if (%table-of 'set-clear set) (%set (hash-clear (%members set))) '()))
(define set-copy-clear set-clear)
(define (set-copy set) (if (set-mutable? set) (%set (hash-copy (%members set))) set))
(define (set-map set f) (map f (set->list set)))
(define (set-for-each set f) (for-each f (set->list set)))
(define (set->stream set) (stream-lazy (set->list set)))
(define (in-set set) (in-list (set->list set)))
(define in-mutable-set in-set)
(define in-immutable-set in-set)

;; Gives the set that `change` makes of each member of the others in turn.
(define (%with-each who change set others)
  (for*/fold ((set set)) ((other (in-list others)) (item (in-list (%members-beside who set other))))
    (change set item)))

(define (%members-beside who set other)
  (define (kind set) (let ((table (%table-of who set))) (and table (car (%table-kind table)))))
  (if (eq? (kind set) (kind other))
      (set->list other)
      (raise-arguments-error who "set arguments have incompatible equivalence predicates"
                             "first set" set "incompatible set" other)))

(define (%in-place change!)
  (lambda (set item) (change! set item) set))

(define (%outside set others)
  (filter (lambda (item) (not (andmap (lambda (other) (set-member? other item)) others)))
          (set->list set)))

(define (%toggling add remove)
  (lambda (set item) ((if (set-member? set item) remove add) set item)))

(define (set-union set . others) (%with-each 'set-union set-add set others))

;; Racket gives what is left of a list backwards.
(define (%remainder set)
  (if (list? set) (reverse set) set))

(define (set-subtract set . others)
  (%remainder (%with-each 'set-subtract set-remove set others)))

(define (set-intersect set . others)
  (%remainder (foldl (lambda (item set) (set-remove set item)) set (%outside set others))))

(define (set-symmetric-difference set . others)
  (%with-each 'set-symmetric-difference (%toggling set-add set-remove) set others))

(define (set-union! set . others) (void (%with-each 'set-union! (%in-place set-add!) set others)))
(define (set-subtract! set . others) (void (%with-each 'set-subtract! (%in-place set-remove!) set others)))
(define (set-intersect! set . others) (for ((item (in-list (%outside set others)))) (set-remove! set item)))

(define (set-symmetric-difference! set . others)
  (void (%with-each 'set-symmetric-difference! (%in-place (%toggling set-add! set-remove!)) set others)))

(define (subset? set other)
  (andmap (lambda (item) (set-member? other item)) (%members-beside 'subset? other set)))

(define (set=? set other) (and (subset? set other) (subset? other set)))
(define (proper-subset? set other) (and (subset? set other) (not (subset? other set))))

;; (for/set (clause …) body …)
(define-syntax-rule (for/set (clause ...) form more ...)
  (list->set (%list #f (clause ...) form more ...)))

;; (for*/set (clause …) body …)
(define-syntax-rule (for*/set (clause ...) form more ...)
  (list->set (%list #t (clause ...) form more ...)))

;; (for/seteq (clause …) body …)
(define-syntax-rule (for/seteq (clause ...) form more ...)
  (list->seteq (%list #f (clause ...) form more ...)))

;; (for*/seteq (clause …) body …)
(define-syntax-rule (for*/seteq (clause ...) form more ...)
  (list->seteq (%list #t (clause ...) form more ...)))

;; (for/seteqv (clause …) body …)
(define-syntax-rule (for/seteqv (clause ...) form more ...)
  (list->seteqv (%list #f (clause ...) form more ...)))

;; (for*/seteqv (clause …) body …)
(define-syntax-rule (for*/seteqv (clause ...) form more ...)
  (list->seteqv (%list #t (clause ...) form more ...)))

;; (for/mutable-set (clause …) body …)
(define-syntax-rule (for/mutable-set (clause ...) form more ...)
  (list->mutable-set (%list #f (clause ...) form more ...)))

;; (for*/mutable-set (clause …) body …)
(define-syntax-rule (for*/mutable-set (clause ...) form more ...)
  (list->mutable-set (%list #t (clause ...) form more ...)))
