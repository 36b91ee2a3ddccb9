(module harness mzscheme
  (print-struct #t)
  (require (lib "pretty.ss") (lib "trace.ss"))
  (provide (all-from (lib "pretty.ss")) (all-from (lib "trace.ss")) make-parameter)
  (provide try-all quiet?)

  (define quiet? (make-parameter #f))
  (define-struct outcome (ok? value))

  (define (attempt run input)
    (with-handlers ([(lambda (raised) #t)
                     (lambda (raised) (make-outcome #f (if (exn? raised) (exn-message raised) raised)))])
      (make-outcome #t (run input))))

  (define-syntax say
    (syntax-rules () ((_ template value ...) (if (not (quiet?)) (printf template value ...)))))

  (define (try-all run same? trials)
    (let ((failed '()))
      (let/ec stop
        (for-each (lambda (trial)
                    (let ((result (attempt run (cadr trial))))
                      (say "~a: " (car trial))
                      (if (not (quiet?)) (pretty-print (outcome-value result)))
                      (if (not (if (outcome-ok? result)
                                   (same? (outcome-value result) (caddr trial))
                                   (eq? (caddr trial) 'error)))
                          (set! failed (cons (car trial) failed)))))
                  trials))
      (printf "failed: ~s~%" (reverse failed)))))
