;; Definitions to load; counts how often it is run.
(set! loads (+ loads 1))
(define (feet->inches n) (* 12 n))
(define-syntax unless-zero (syntax-rules () ((_ n e) (if (= n 0) 'zero e))))
