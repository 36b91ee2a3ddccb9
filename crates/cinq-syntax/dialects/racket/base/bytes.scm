;; Byte strings, which are the common library's bytevectors.

(define bytes bytevector)
(define bytes? bytevector?)
(define bytes-length bytevector-length)
(define bytes-ref bytevector-u8-ref)
(define bytes-set! bytevector-u8-set!)
(define bytes-append bytevector-append)
(define bytes-copy bytevector-copy)
(define bytes-copy! bytevector-copy!)
(define bytes->immutable-bytes bytevector-copy)
(define subbytes bytevector-copy)
(define (make-bytes count [fill 0]) (make-bytevector count fill))
(define (list->bytes items) (apply bytevector items))
(define (bytes->list bytes) (build-list (bytes-length bytes) (lambda (index) (bytes-ref bytes index))))
(define (bytes-fill! bytes fill) (bytes-copy! bytes 0 (make-bytes (bytes-length bytes) fill)))
(define (string->bytes/utf-8 text) (string->utf8 text))
(define (bytes->string/utf-8 bytes) (utf8->string bytes))
(define (string->bytes/latin-1 text) (list->bytes (map char->integer (string->list text))))
(define (bytes->string/latin-1 bytes) (list->string (map integer->char (bytes->list bytes))))
(define (string-utf-8-length text) (bytes-length (string->utf8 text)))
(define (bytes=? . all) (apply string=? (map bytes->string/latin-1 all)))
(define (bytes<? . all) (apply string<? (map bytes->string/latin-1 all)))
(define (bytes>? . all) (apply string>? (map bytes->string/latin-1 all)))

;; Ports hold text, so only a byte that is a whole character can pass through one.
(define (read-byte [port (current-input-port)])
  (let ((c (read-char port)))
    (if (eof-object? c) c (%ascii 'read-byte (char->integer c)))))

(define (write-byte byte [port (current-output-port)])
  (write-char (integer->char (%ascii 'write-byte byte)) port))

(define (%ascii who code)
  (if (< code 128) code (error who "bytes above 127 are not supported on ports")))

(define (write-bytes bytes [port (current-output-port)])
  (write-string (bytes->string/utf-8 bytes) port)
  (bytes-length bytes))
