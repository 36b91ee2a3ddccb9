;; Test cases and suites. A check that fails raises an exception, which the nearest test around it
;; reports. A check outside any test is a test of its own.

;; Whether a test is running, and the vector in which run-tests counts successes, failures and errors.
(define %in-test? (%make-parameter #f #f))
(define %tally (%make-parameter #f #f))
(define %quiet? (%make-parameter #f #f))

(define exn:test? racket/exceptions::exn:test?)
(define exn:test:check? racket/exceptions::exn:test:check?)

(define (%fail-with report message)
  (raise (racket/exceptions::exn:test:check (if (string? message) message "") %marks report)))

;; The details are labels and values by turns.
(define (%failure check message . details)
  (%fail-with (apply %describe-check check (if message (list message) '()) details) message))

(define (%record! outcome)
  (%count-check! (= outcome 0))
  (when (%tally) (vector-set! (%tally) outcome (+ (vector-ref (%tally) outcome) 1))))

;; Runs a test, and gives its result. `kind` names the form, and `name` is the test's or #f.
(define (%run-test kind name thunk)
  (define (report outcome text)
    (%record! outcome)
    (unless (%quiet?) (eprintf "~a\n" text)))
  (%guard (lambda ()
            (let ((result (parameterize ((%in-test? #t) (%tally #f)) (thunk))))
              (%record! 0)
              result))
          (lambda (raised reraise)
            (if (exn:test:check? raised)
                (report 1 (string-append (racket/exceptions::exn:test:check-report raised)
                                         (if name (format "\n  in the test: ~a" name) "")))
                (report 2 (%describe-check kind (if name (list name) '()) 'raised raised))))))

(define (%checking check thunk)
  (if (%in-test?) (thunk) (%run-test check #f thunk))
  (void))

;; (test-case name body …)
(define-syntax-rule (test-case name form ...)
  (%run-test 'test-case (%expect 'test-case 'string name) (%lambda () (void) form ...)))

;; (test-begin body …)
(define-syntax-rule (test-begin form ...) (%run-test 'test-begin #f (%lambda () (void) form ...)))

(define %suite-type (%record-type 'test-suite '(name body before after) 'opaque))
(define %suite (%record-constructor %suite-type 'test-suite))
(define test-suite? (%record-predicate %suite-type 'test-suite?))

;; (test-suite name test …)
(define-syntax test-suite
  (syntax-rules (#:before #:after)
    ((_ name #:before before #:after after form ...)
     (%suite name (%lambda () (%suite-form form) ... (void)) before after))
    ((_ name #:before before form ...) (test-suite name #:before before #:after void form ...))
    ((_ name #:after after form ...) (test-suite name #:before void #:after after form ...))
    ((_ name form ...) (test-suite name #:before void #:after void form ...))))

(define-syntax %suite-form
  (syntax-rules (define define-values define-syntax define-syntax-rule struct define-struct
                 match-define define/match define/contract define-check define-simple-check)
    ((_ (define . rest)) (define . rest))
    ((_ (define-values . rest)) (define-values . rest))
    ((_ (define-syntax . rest)) (define-syntax . rest))
    ((_ (define-syntax-rule . rest)) (define-syntax-rule . rest))
    ((_ (struct . rest)) (struct . rest))
    ((_ (define-struct . rest)) (define-struct . rest))
    ((_ (match-define . rest)) (match-define . rest))
    ((_ (define/match . rest)) (define/match . rest))
    ((_ (define/contract . rest)) (define/contract . rest))
    ((_ (define-check . rest)) (define-check . rest))
    ((_ (define-simple-check . rest)) (define-simple-check . rest))
    ((_ form) (%run-suites form))))

;; (define-test-suite name test …)
(define-syntax-rule (define-test-suite name form ...)
  (define name (test-suite (symbol->string 'name) form ...)))

;; (define/provide-test-suite name test …)
(define-syntax-rule (define/provide-test-suite name form ...)
  (begin (define-test-suite name form ...) (provide name)))

;; (delay-test test …)
(define-syntax-rule (delay-test form ...) (test-suite "delayed" form ...))

(define (make-test-suite name tests #:before [before void] #:after [after void])
  (%suite name (lambda () (%run-suites tests)) before after))

;; Runs a suite or a list of them. Any other value is what a test has returned.
(define (%run-suites value)
  (match value
    ((%suite name body before after) (dynamic-wind before body after))
    ((? list?) (for-each %run-suites value))
    (_ (void))))

(define (run-tests suite [verbosity 'normal])
  (define tally (vector 0 0 0))
  (%require 'run-tests test-suite? suite)
  (parameterize ((%tally tally) (%in-test? #f) (%quiet? (eq? verbosity 'quiet)))
    (%run-suites suite))
  (match-let (((vector successes failures errors) tally))
    (unless (eq? verbosity 'quiet)
      (fprintf (if (= 0 failures errors) (current-output-port) (current-error-port))
               "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run\n"
               successes failures errors (+ successes failures errors)))
    (+ failures errors)))

;; (before setup body …)
(define-syntax-rule (before setup form ...) (around setup form ... (void)))

;; (after body … cleanup)
(define-syntax-rule (after form ... cleanup) (around (void) form ... cleanup))

;; (around setup body … cleanup)
(define-syntax-rule (around setup form ... cleanup)
  (dynamic-wind (%lambda () setup) (%lambda () form ...) (%lambda () cleanup)))
