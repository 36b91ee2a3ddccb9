;; The process context, time and features.
(import (scheme base) (scheme process-context) (scheme time))

(define (all? ok? items) (and (list? items) (not (memq #f (map ok? items)))))
(all? string? (command-line))                           ;=> #t
(get-environment-variable "CINQ_NO_SUCH_VARIABLE")      ;=> #f
(all? (lambda (p) (and (string? (car p)) (string? (cdr p)))) (get-environment-variables)) ;=> #t
(equal? (cdr (assoc "CINQ_TEST_DIR" (get-environment-variables)))
        (get-environment-variable "CINQ_TEST_DIR"))     ;=> #t
(list (inexact? (current-second)) (> (current-second) 1e9)) ;=> (#t #t)
(list (exact-integer? (current-jiffy)) (exact-integer? (jiffies-per-second))) ;=> (#t #t)
(list (all? symbol? (features)) (and (memq 'r7rs (features)) #t)) ;=> (#t #t)
