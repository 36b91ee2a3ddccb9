;; Checks in the manner of rackunit. (%check name passed? message label value ...) is silent if
;; the check passed. Otherwise it reports the values on the error port, and the program goes on.

(define (check holds? actual expected . message)
  (%check 'check (holds? actual expected) message 'actual actual 'expected expected))

(define (check-equal? actual expected . message)
  (%check 'check-equal? (equal? actual expected) message 'actual actual 'expected expected))

(define (check-eqv? actual expected . message)
  (%check 'check-eqv? (eqv? actual expected) message 'actual actual 'expected expected))

(define (check-eq? actual expected . message)
  (%check 'check-eq? (eq? actual expected) message 'actual actual 'expected expected))

(define (check-not-equal? actual other . message)
  (%check 'check-not-equal? (not (equal? actual other)) message 'actual actual))

(define (check-not-eqv? actual other . message)
  (%check 'check-not-eqv? (not (eqv? actual other)) message 'actual actual))

(define (check-not-eq? actual other . message)
  (%check 'check-not-eq? (not (eq? actual other)) message 'actual actual))

(define (check-= actual expected tolerance . message)
  (%check 'check-=
          (and (number? actual) (<= (magnitude (- actual expected)) tolerance))
          message 'actual actual 'expected expected 'tolerance tolerance))

(define (check-within actual expected tolerance . message)
  (define (close? a b)
    (cond ((and (number? a) (number? b)) (<= (magnitude (- a b)) tolerance))
          ((and (pair? a) (pair? b)) (and (close? (car a) (car b)) (close? (cdr a) (cdr b))))
          ((and (vector? a) (vector? b)) (close? (vector->list a) (vector->list b)))
          (else (equal? a b))))
  (%check 'check-within
          (close? actual expected)
          message 'actual actual 'expected expected 'tolerance tolerance))

(define (check-true actual . message)
  (%check 'check-true (eq? actual #t) message 'actual actual))

(define (check-false actual . message)
  (%check 'check-false (not actual) message 'actual actual))

(define (check-not-false actual . message)
  (%check 'check-not-false actual message 'actual actual))

(define (check-pred holds? actual . message)
  (%check 'check-pred (holds? actual) message 'actual actual 'predicate holds?))

(define (check-exn expected? thunk . message)
  (%expect 'check-exn 'procedure expected? thunk)
  (%guard (lambda ()
            (let ((result (thunk)))
              (%check 'check-exn #f message 'returned result)))
          (lambda (condition reraise)
            (%check 'check-exn (expected? condition) message 'raised condition))))

(define (check-not-exn thunk . message)
  (%expect 'check-not-exn 'procedure thunk)
  (%guard (lambda () (thunk) (if #f #f))
          (lambda (condition reraise) (%check 'check-not-exn #f message 'raised condition))))

(define (test-equal? name actual expected)
  (%check 'test-equal? (equal? actual expected) (list name) 'actual actual 'expected expected))

(define (%test-case name thunk)
  (%guard (lambda () (thunk) (if #f #f))
          (lambda (condition reraise) (%check 'test-case #f (list name) 'raised condition))))
