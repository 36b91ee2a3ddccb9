;; Turns short and long strings into UTF-8 and back.
(define (repeat count piece)
  (do ((i 0 (+ i 1)) (pieces '() (cons piece pieces))) ((= i count) (apply string-append pieces))))
(define accented (list->string (map integer->char '(99 97 102 233 32 955 8594 35486 128512))))
(define samples
  (list "" "key" "a line of ordinary length, as in a log" accented
        (repeat 40 "plain text ") (repeat 20 accented)))
(define (round-trip text)
  (let ((bytes (string->utf8 text)))
    (if (string=? text (utf8->string bytes)) (bytevector-length bytes) 0)))
(display (do ((i 0 (+ i 1))
              (sum 0 (+ sum (apply + (map round-trip samples)))))
             ((= i 40000) sum)))
(newline)
