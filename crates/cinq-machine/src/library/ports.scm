;; Lending a port to a procedure. A port stays open if the procedure does not return.

(define (call-with-port port receiver)
  (%expect 'call-with-port 'port port)
  (let ((result (receiver port)))
    (close-port port)
    result))

(define (call-with-input-file path receiver)
  (call-with-port (open-input-file path) receiver))

(define (call-with-output-file path receiver)
  (%expect 'call-with-output-file 'procedure receiver)
  (call-with-port (open-output-file path) receiver))

(define (with-input-from-file path thunk)
  (call-with-input-file path (lambda (port) (%parameterize thunk current-input-port port))))

(define (with-output-to-file path thunk)
  (%expect 'with-output-to-file 'procedure thunk)
  (call-with-output-file path (lambda (port) (%parameterize thunk current-output-port port))))

(define (call-with-input-string string receiver)
  (receiver (open-input-string string)))

(define (with-input-from-string string thunk)
  (%parameterize thunk current-input-port (open-input-string string)))

(define (call-with-output-string receiver)
  (let ((port (open-output-string)))
    (receiver port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  (call-with-output-string (lambda (port) (%parameterize thunk current-output-port port))))
