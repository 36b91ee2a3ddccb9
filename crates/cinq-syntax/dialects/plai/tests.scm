;; PLAI's tests. One that passes is reported on the output port, and any other on the error port.

;; (test result expected)
(define-syntax-rule (test result expected)
  (%test 'result (%place) (%lambda () result) (%lambda () expected) equal~? values))

;; (test/pred result predicate)
(define-syntax-rule (test/pred result holds?)
  (%test 'result (%place) (%lambda () result) (%lambda () holds?) %satisfies? (scheme::const 'holds?)))

;; (test/exn result "part of the message")
(define-syntax-rule (test/exn result part)
  (%test-error 'result (%place) (%lambda () result) part string-contains?))

;; (test/regexp result "pattern of the message")
(define-syntax-rule (test/regexp result pattern)
  (%test-error 'result (%place) (%lambda () result) pattern %matches?))

(define (%satisfies? value holds?) (holds? value))

(define (%matches? message pattern) (regexp-match? pattern message))

(define (print-only-errors . on?) (%state-set! 'print-only-errors (%option 'print-only-errors on? #t)))

(define (halt-on-errors . on?) (%state-set! 'halt-on-errors (%option 'halt-on-errors on? #t)))

(define (abridged-test-output . on?)
  (%state-set! 'abridged-test-output (%option 'abridged-test-output on? #f)))

(define (plai-catch-test-exn . on?)
  (%state-set! 'plai-catch-test-exn (%option 'plai-catch-test-exn on? #t)))

(define (plai-ignore-exn-strings on?) (%state-set! 'plai-ignore-exn-strings on?))

(define (test-inexact-epsilon epsilon) (%state-set! 'test-inexact-epsilon epsilon))

(define (equal~? a b)
  (if (and (number? a) (number? b) (or (inexact? a) (inexact? b)))
      (< (magnitude (- a b)) (%state-ref 'test-inexact-epsilon 0.01))
      (equal? a b)))

;; Whether it was raised by a call of `error`.
(define (exn:plai? raised)
  (eq? (%error-kind raised) 'error))

;; Passes the thunk's value to `returned`, or else what it raised to `raised`.
(define (%attempt thunk returned raised)
  ((with-handlers (((lambda (error) (and (exn? error) (%state-ref 'plai-catch-test-exn #t)))
                    (lambda (error) (lambda () (raised error)))))
     (let ((value (thunk)))
       (lambda () (returned value))))))

(define (%test form place result expected agree? shown)
  (%attempt expected
            (lambda (expected)
              (%attempt result
                        (lambda (given)
                          (%report (if (agree? given expected) 'good 'bad) form place given (shown expected)))
                        (lambda (error) (%report-error form place error (shown expected)))))
            (lambda (error)
              (%report 'pred-exception form place (exn-message error) '<no-expected-value>))))

(define (%test-error form place result expected agree?)
  (%attempt result
            (lambda (given) (%report 'bad form place given expected))
            (lambda (error)
              (let ((message (exn-message error)))
                (cond ((not (exn:plai? error)) (%report-error form place error expected))
                      ((or (%state-ref 'plai-ignore-exn-strings #f) (agree? message expected))
                       (%report 'good form place message expected))
                      (else (%report 'bad form place message expected)))))))

(define (%report-error form place error expected)
  (%report 'exception form place (exn-message error) (if (exn:plai? error) expected '<no-expected-value>)))

(define (%report verdict form place given expected)
  (let* ((good? (eq? verdict 'good))
         (port (if good? (current-output-port) (current-error-port))))
    (%count-check! good?)
    (cond ((and good? (%state-ref 'print-only-errors #f)))
          ((%state-ref 'abridged-test-output #f) (writeln (list verdict given expected) port))
          (else
           (fprintf port "~a ~s at line ~a\n" verdict form (car place))
           (if (eq? verdict 'exception)
               (fprintf port "  expected: ~s\n~a\n\n" expected given)
               (fprintf port "  expected: ~v\n  given: ~v\n\n" expected given))))
    (when (and (not good?) (%state-ref 'halt-on-errors #f))
      (error "test failed:" (list verdict form given expected)))))
