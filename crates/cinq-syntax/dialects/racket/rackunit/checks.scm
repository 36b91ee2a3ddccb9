;; The checks. Each is a macro, so that an error in an operand fails only that check. Where it is
;; used as a value, it stands for the procedure of the same name with a % before it.

(define-syntax-rule (%guarded check procedure operands)
  (%checking 'check (%lambda () (procedure . operands))))

(define-syntax-rule (%verify check test message detail ...)
  (%checking 'check (lambda () (unless test (%failure 'check message detail ...)))))

(define-syntax-rule (check . operands) (%guarded check %check operands))
(define (%check holds? actual expected [message #f])
  (%verify check (holds? actual expected) message 'actual actual 'expected expected))

(define-syntax-rule (check-equal? . operands) (%guarded check-equal? %check-equal? operands))
(define (%check-equal? actual expected [message #f])
  (%verify check-equal? (equal? actual expected) message 'actual actual 'expected expected))

(define-syntax-rule (check-eqv? . operands) (%guarded check-eqv? %check-eqv? operands))
(define (%check-eqv? actual expected [message #f])
  (%verify check-eqv? (eqv? actual expected) message 'actual actual 'expected expected))

(define-syntax-rule (check-eq? . operands) (%guarded check-eq? %check-eq? operands))
(define (%check-eq? actual expected [message #f])
  (%verify check-eq? (eq? actual expected) message 'actual actual 'expected expected))

(define-syntax-rule (check-not-equal? . operands) (%guarded check-not-equal? %check-not-equal? operands))
(define (%check-not-equal? actual other [message #f])
  (%verify check-not-equal? (not (equal? actual other)) message 'actual actual))

(define-syntax-rule (check-not-eqv? . operands) (%guarded check-not-eqv? %check-not-eqv? operands))
(define (%check-not-eqv? actual other [message #f])
  (%verify check-not-eqv? (not (eqv? actual other)) message 'actual actual))

(define-syntax-rule (check-not-eq? . operands) (%guarded check-not-eq? %check-not-eq? operands))
(define (%check-not-eq? actual other [message #f])
  (%verify check-not-eq? (not (eq? actual other)) message 'actual actual))

(define-syntax-rule (check-= . operands) (%guarded check-= %check-= operands))
(define (%check-= actual expected tolerance [message #f])
  (%verify check-= (<= (magnitude (- actual expected)) tolerance) message
           'actual actual 'expected expected 'tolerance tolerance))

(define-syntax-rule (check-within . operands) (%guarded check-within %check-within operands))
(define (%check-within actual expected tolerance [message #f])
  (%verify check-within (%close? actual expected tolerance) message
           'actual actual 'expected expected 'tolerance tolerance))

(define-syntax-rule (check-true . operands) (%guarded check-true %check-true operands))
(define (%check-true actual [message #f])
  (%verify check-true (eq? actual #t) message 'actual actual))

(define-syntax-rule (check-false . operands) (%guarded check-false %check-false operands))
(define (%check-false actual [message #f])
  (%verify check-false (not actual) message 'actual actual))

(define-syntax-rule (check-not-false . operands) (%guarded check-not-false %check-not-false operands))
(define (%check-not-false actual [message #f])
  (%verify check-not-false actual message 'actual actual))

(define-syntax-rule (check-pred . operands) (%guarded check-pred %check-pred operands))
(define (%check-pred holds? actual [message #f])
  (%verify check-pred (holds? actual) message 'actual actual 'predicate holds?))

(define-syntax-rule (check-regexp-match . operands) (%guarded check-regexp-match %check-regexp-match operands))
(define (%check-regexp-match pattern actual [message #f])
  (%verify check-regexp-match (regexp-match? pattern actual) message
           'actual actual 'pattern pattern))

(define (%close? a b tolerance)
  (let close? ((a a) (b b))
    (cond ((and (number? a) (number? b)) (or (= a b) (<= (magnitude (- a b)) tolerance)))
          ((and (pair? a) (pair? b)) (and (close? (car a) (car b)) (close? (cdr a) (cdr b))))
          ((and (vector? a) (vector? b)) (close? (vector->list a) (vector->list b)))
          ((and (box? a) (box? b)) (close? (unbox a) (unbox b)))
          ((and (struct? a) (struct? b)) (close? (%record->list a) (%record->list b)))
          ((and (hash? a) (hash? b))
           (and (= (hash-count a) (hash-count b))
                (for/and (((key value) a)) (and (hash-has-key? b key) (close? value (hash-ref b key))))))
          (else (equal? a b)))))

;; Gives ('returned result) or ('raised value).
(define (%outcome who thunk)
  (%expect who 'procedure thunk)
  (%guard (lambda () (list 'returned (thunk))) (lambda (raised reraise) (list 'raised raised))))

(define-syntax-rule (check-exn . operands) (%guarded check-exn %check-exn operands))
(define (%check-exn expected thunk [message #f])
  (define (expected? raised)
    (if (regexp? expected)
        (and (exn:fail? raised) (regexp-match? expected (exn-message raised)))
        (expected raised)))
  (%checking 'check-exn
             (lambda ()
               (match (%outcome 'check-exn thunk)
                 ((list 'raised (? expected?)) #t)
                 (outcome (apply %failure 'check-exn message outcome))))))

(define-syntax-rule (check-not-exn . operands) (%guarded check-not-exn %check-not-exn operands))
(define (%check-not-exn thunk [message #f])
  (%checking 'check-not-exn
             (lambda ()
               (match (%outcome 'check-not-exn thunk)
                 ((list 'raised raised) (%failure 'check-not-exn message 'raised raised))
                 (_ #t)))))

;; (check-match value pattern)
(define-syntax check-match
  (syntax-rules ()
    ((_ value pattern) (check-match value pattern #t))
    ((_ value pattern test)
     (%checking 'check-match
                (%lambda ()
                  (match value
                    (pattern #:when test #t)
                    (actual (%failure 'check-match #f 'actual actual 'pattern 'pattern))))))))

(define (fail [message #f])
  (%verify fail #f message))

;; What the innermost check of the program's own is called, and what to report if it fails.
(define %own-check (%make-parameter '(check #f) #f))

(define (fail-check [message #f])
  (match-let (((list* name own-message details) (%own-check)))
    (apply %failure name (or message own-message) details)))

(define (%run-own-check name message arguments thunk)
  (%checking name
             (lambda () (parameterize ((%own-check (list name message 'arguments arguments))) (thunk)))))

;; (define-check (name parameter …) body …)
(define-syntax-rule (define-check (name parameter ...) form more ...)
  (define (name parameter ... . message)
    (%run-own-check 'name (%option 'name message #f) (list parameter ...) (%lambda () form more ...))))

;; (define-simple-check (name parameter …) body …)
(define-syntax-rule (define-simple-check header form more ...)
  (define-check header (unless (let () form more ...) (fail-check))))

;; (define-binary-check (name actual expected) body …)
(define-syntax define-binary-check
  (syntax-rules ()
    ((_ (name holds? actual expected)) (define-simple-check (name actual expected) (holds? actual expected)))
    ((_ (name actual expected) form more ...) (define-simple-check (name actual expected) form more ...))))

(struct check-info (name value) #:transparent)
(define make-check-info check-info)

(define (with-check-info* infos thunk)
  (let ((details (append-map (match-lambda ((check-info name value) (list name value))) infos)))
    (parameterize ((%own-check (append (%own-check) details))) (thunk))))

;; (with-check-info ((name value) …) body …)
(define-syntax-rule (with-check-info ((name value) ...) form more ...)
  (with-check-info* (list (check-info name value) ...) (%lambda () form more ...)))

;; The shortcuts: a test case of one check.
(define-syntax-rule (test-check name . operands) (test-case name (check . operands)))
(define-syntax-rule (test-equal? name . operands) (test-case name (check-equal? . operands)))
(define-syntax-rule (test-eqv? name . operands) (test-case name (check-eqv? . operands)))
(define-syntax-rule (test-eq? name . operands) (test-case name (check-eq? . operands)))
(define-syntax-rule (test-= name . operands) (test-case name (check-= . operands)))
(define-syntax-rule (test-within name . operands) (test-case name (check-within . operands)))
(define-syntax-rule (test-true name . operands) (test-case name (check-true . operands)))
(define-syntax-rule (test-false name . operands) (test-case name (check-false . operands)))
(define-syntax-rule (test-not-false name . operands) (test-case name (check-not-false . operands)))
(define-syntax-rule (test-pred name . operands) (test-case name (check-pred . operands)))
(define-syntax-rule (test-exn name . operands) (test-case name (check-exn . operands)))
(define-syntax-rule (test-not-exn name . operands) (test-case name (check-not-exn . operands)))
