;; Port predicates and closing.
(import (scheme base))

(define (kinds p) (list (port? p) (input-port? p) (output-port? p)))
(kinds "port")                                          ;=> (#f #f #f)
(list (input-port? (current-input-port)) (output-port? (current-output-port))) ;=> (#t #t)
(output-port? (current-error-port))                     ;=> #t
(map kinds (list (open-input-string "") (open-output-string))) ;=> ((#t #t #f) (#t #f #t))
(map kinds (list (open-input-bytevector #u8()) (open-output-bytevector)))
;=> ((#t #t #f) (#t #f #t))
(map textual-port? (list (open-input-string "") (open-output-string) (current-output-port) 1))
;=> (#t #t #t #f)
(map binary-port? (list (open-input-bytevector #u8()) (open-output-bytevector) 1)) ;=> (#t #t #f)
(define in (open-input-string "abc"))
(define out (open-output-string))
(list (input-port-open? in) (output-port-open? out))    ;=> (#t #t)
(close-input-port in)
(close-output-port out)
(close-port in)
(close-port out)
(list (input-port-open? in) (output-port-open? out) (input-port? in) (output-port? out))
;=> (#f #f #t #t)
(guard (e (#t 'closed)) (read-char in))                 ;=> closed
(guard (e (#t 'closed)) (write-char #\a out) 'written)  ;=> closed
(let* ((p (open-input-string "xy")) (c (call-with-port p read-char)))
  (list c (input-port-open? p)))                        ;=> (#\x #f)
(call-with-values (lambda () (call-with-port (open-input-string "") (lambda (p) (values 1 2))))
                  list)                                 ;=> (1 2)
(let ((p (open-input-string "")))
  (call/cc (lambda (k) (call-with-port p k)))
  (input-port-open? p))                                 ;=> #t
