;; A read-eval-print loop for the metacircular evaluator. Type expressions at
;;   cinq run examples/evaluators/repl.scm
;; and end with Ctrl-D. The tests type these:
;; input: (define (double x) (* 2 x))
;; input: (double 21)
;; input: double
;; input: (tripple 1)
;; input: (double)
;; input: (let loop ((n 3) (all '())) (if (= n 0) all (loop (- n 1) (cons n all))))
(load "metacircular.scm")

;; A closure holds its environment, which may hold the closure: leave it out.
(define (print-value value)
  (if (closure? value)
      (write (list 'closure (closure-parameters value)))
      (write value)))

(define (print-error condition)
  (display "error: ")
  (display (error-object-message condition))
  (for-each (lambda (irritant) (display " ") (print-value irritant))
            (error-object-irritants condition)))

;; One environment lasts for the whole loop, so definitions survive an error.
(define (read-eval-print env)
  (display "eval> ")
  (flush-output-port)
  (let ((expression (read)))
    (cond ((eof-object? expression)
           (display "bye")
           (newline))
          (else
           (guard (condition ((error-object? condition) (print-error condition)))
             (print-value (evaluate expression env)))
           (newline)
           (read-eval-print env)))))

(read-eval-print (make-global-environment))
;=> eval> double
;=> eval> 42
;=> eval> (closure (x))
;=> eval> error: unbound variable: tripple
;=> eval> error: no arguments for: (x)
;=> eval> (1 2 3)
;=> eval> bye
