;; A file that defines one of another system's names stays plain Scheme.
(define (make-hashtable) '())
(define (timed) (let ((cpu-time 1)) 2))
(sort (cons 2 (cons 1 (make-hashtable))) <)       ;=> (1 2)
