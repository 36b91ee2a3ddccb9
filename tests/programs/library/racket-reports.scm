;; What trace and failed checks write.
#lang racket
(define (total items) (if (null? items) 0 (+ (car items) (total (cdr items)))))
(define (countdown n) (if (= n 0) 'go (countdown (- n 1))))
(trace total countdown)
(total '(4 5))  ;=> >(total '(4 5))
                ;=> > (total '(5))
                ;=> > >(total '())
                ;=> < <0
                ;=> < 5
                ;=> <9
                ;=> 9
(countdown 1)   ;=> >(countdown 1)
                ;=> >(countdown 0)
                ;=> <'go
                ;=> 'go
(untrace total)
(total '(1))    ;=> 1
(define (details check)
  (define port (open-output-string))
  (parameterize ([current-error-port port]) (check))
  (cdr (string-split (get-output-string port) "\n")))
(details (thunk (check-equal? (list 1) 'a)))            ;=> '("  actual: '(1)" "  expected: 'a")
(details (thunk (check-exn exn:fail? (thunk 3))))       ;=> '("  returned: 3")
(details (thunk (test-case "t" (error "broke" 1))))     ;=> '("  raised: broke 1")
