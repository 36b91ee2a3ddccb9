;; The teaching languages' procedures on strings. A letter is a string of one character.

(define (%letter who text)
  (if (and (string? text) (= (string-length text) 1))
      (string-ref text 0)
      (error who "expected a 1-letter string, but received " text)))

(define (explode text) (map string (string->list text)))

(define (implode letters)
  (list->string (map (lambda (letter) (%letter 'implode letter)) letters)))

(define (string-ith text index)
  (if (and (exact-integer? index) (< -1 index (string-length text)))
      (string (string-ref text index))
      (error 'string-ith "expected an exact integer in [0, " (string-length text)
             ") (i.e., less than the length of the given string) for the second argument, but received "
             index)))

(define (int->string code) (string (integer->char code)))

(define (string->int letter) (char->integer (%letter 'string->int letter)))

(define (replicate count text) (apply string-append (make-list count text)))

(define (boolean->string value) (scheme::~a (%question 'boolean->string value)))

(define (number->string-digits number digits)
  (let ((scale (expt 10 digits)))
    (number->string
     (if (integer? number) number (exact->inexact (/ (round (* (inexact->exact number) scale)) scale))))))

(define (string-contains? part whole) (number? (string-search-forward part whole 0)))

(define (string-contains-ci? part whole)
  (string-contains? (string-foldcase part) (string-foldcase whole)))

(define (string-alphabetic? text) (andmap char-alphabetic? (string->list text)))

(define (string-numeric? text) (andmap char-numeric? (string->list text)))

(define (string-whitespace? text) (andmap char-whitespace? (string->list text)))

(define (string-upper-case? text) (andmap char-upper-case? (string->list text)))

(define (string-lower-case? text) (andmap char-lower-case? (string->list text)))
