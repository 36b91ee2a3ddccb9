;; racket/port, racket/file and the ports of racket/base.

(define (open-input-string text [name #f]) (scheme::open-input-string text))
(define (open-output-string [name #f]) (scheme::open-output-string))
(define open-output-nowhere open-output-string)

(define (port->list [reader read] [port (current-input-port)])
  (sequence->list (in-port reader port)))

(define (port->string [port (current-input-port)] #:close? [closes? #f])
  (begin0 (list->string (port->list read-char port))
          (when closes? (close-input-port port))))

(define (port->lines [port (current-input-port)] #:line-mode [mode 'any] #:close? [closes? #f])
  (begin0 (sequence->list (in-lines port mode))
          (when closes? (close-input-port port))))

(define (copy-port from . ports)
  (let ((text (port->string from)))
    (for-each (lambda (port) (write-string text port)) ports)))

(define (display-lines items [port (current-output-port)] #:separator [separator "\n"])
  (for-each (lambda (item) (display item port) (display separator port)) items))

(define (open-output-file path #:exists [exists 'error] #:mode [mode 'binary])
  (case exists
    ((append) (scheme::open-output-file path #t))
    ((replace truncate truncate/replace) (scheme::open-output-file path))
    ((error)
     (when (file-exists? path)
       (raise (exn:fail:filesystem (format "open-output-file: file exists\n  path: ~a" path) %marks)))
     (scheme::open-output-file path))
    (else (error 'open-output-file "#:exists ~e is not supported" exists))))

(define (call-with-output-file path receiver #:exists [exists 'error] #:mode [mode 'binary])
  (call-with-port (open-output-file path #:exists exists) receiver))

(define (with-output-to-file path thunk #:exists [exists 'error] #:mode [mode 'binary])
  (call-with-output-file path
                         (lambda (port) (parameterize ((current-output-port port)) (thunk)))
                         #:exists exists))

(define (display-to-file value path #:exists [exists 'error] #:mode [mode 'binary])
  (call-with-output-file path (lambda (port) (display value port)) #:exists exists))

(define (write-to-file value path #:exists [exists 'error] #:mode [mode 'binary])
  (call-with-output-file path (lambda (port) (write value port)) #:exists exists))

(define (display-lines-to-file items path #:exists [exists 'error] #:separator [separator "\n"])
  (call-with-output-file path
                         (lambda (port) (display-lines items port #:separator separator))
                         #:exists exists))

(define (file->string path #:mode [mode 'binary]) (call-with-input-file path port->string))
(define (file->lines path #:mode [mode 'binary]) (call-with-input-file path port->lines))
(define (file->value path #:mode [mode 'binary]) (call-with-input-file path read))

(define (file->list path [reader read] #:mode [mode 'binary])
  (call-with-input-file path (lambda (port) (port->list reader port))))
