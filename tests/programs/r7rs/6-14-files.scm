;; File ports, load, file-exists? and delete-file.
(import (scheme base) (scheme eval) (scheme file) (scheme load) (scheme process-context)
        (scheme read) (scheme repl) (scheme write))

(define path (string-append (get-environment-variable "CINQ_TEST_DIR") "/r7rs-files.tmp"))
(call-with-output-file path (lambda (port) (write '(a "λ") port) (newline port) 'result))
;=> result
(list (file-exists? path) (call-with-input-file path read)) ;=> (#t (a "λ"))
(delete-file path)
(with-output-to-file path (lambda () (display "one\ntwo") 'result)) ;=> result
(with-input-from-file path (lambda () (read-line) (read-line))) ;=> "two"
(delete-file path)
(let ((port (open-output-file path)))
  (write '(define loaded 5) port)
  (close-port port)
  (output-port-open? port))                             ;=> #f
(let ((port (open-input-file path))) (list (textual-port? port) (call-with-port port read-char)))
;=> (#t #\()
(begin (load path) (eval 'loaded (interaction-environment))) ;=> 5
(begin (load path (interaction-environment)) 'loaded-again) ;=> loaded-again
(delete-file path)
(call-with-port (open-binary-output-file path)
  (lambda (port) (write-bytevector #u8(0 255 10 13) port) (binary-port? port))) ;=> #t
(call-with-port (open-binary-input-file path) (lambda (port) (read-bytevector 9 port)))
;=> #u8(0 255 10 13)
(delete-file path)
(file-exists? path)                                     ;=> #f
(map (lambda (use) (guard (e (#t (file-error? e))) (use path)))
     (list delete-file open-input-file open-binary-input-file)) ;=> (#t #t #t)
(guard (e (#t (file-error? e))) (open-output-file (string-append path "/below"))) ;=> #t
