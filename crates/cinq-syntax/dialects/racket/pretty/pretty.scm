;; Printing on several lines. A value is printed on one line first, and that text is then broken
;; at its parentheses, so every kind of value is covered.

(define pretty-print-columns (%make-parameter 79 #f))

;; While it is #f, a structure's fields are not printed.
(define print-struct (%make-parameter #t #f))

(define (pretty-print value [port (current-output-port)] [depth 0])
  (%lay-out (scheme::~v value) values port)
  (newline port))

(define (pretty-write value [port (current-output-port)])
  (%lay-out (scheme::~s value) values port)
  (newline port))

(define (pretty-display value [port (current-output-port)])
  (%lay-out (scheme::~s value) %as-displayed port)
  (newline port))

(define (pretty-format value [columns (pretty-print-columns)])
  (parameterize ((pretty-print-columns columns))
    (call-with-output-string (lambda (port) (%lay-out (scheme::~v value) values port)))))

(define (%as-displayed word)
  (if (regexp-match? #rx"^([\"|]|#\\\\)" word) (scheme::~a (read (open-input-string word))) word))

;; A part is a word, or (width opening closing part ...).
(define (%width part) (if (string? part) (string-length part) (car part)))

(define (%group opening closing parts)
  (let ((prefix (and (equal? opening "(") (= (length parts) 2) (assoc (car parts) %prefixes))))
    (cond ((not prefix)
           (list* (+ (string-length opening) (max 0 (- (length parts) 1)) (apply + 1 (map %width parts)))
                  opening closing parts))
          ((string? (cadr parts)) (string-append (cdr prefix) (cadr parts)))
          (else (%group (string-append (cdr prefix) (cadadr parts)) (caddr (cadr parts)) (cdddr (cadr parts)))))))

(define %prefixes
  '(("quote" . "'") ("quasiquote" . "`") ("unquote" . ",") ("unquote-splicing" . ",@")))

(define (%parts text shown)
  (define size (string-length text))
  (define (closed at mark)
    (cond ((>= at size) size)
          ((char=? (string-ref text at) mark) (+ at 1))
          (else (closed (+ at (if (char=? (string-ref text at) #\\) 2 1)) mark))))
  (define (word-end at)
    (case (and (< at size) (string-ref text at))
      ((#f #\space #\( #\) #\{ #\}) (min at size))
      ((#\" #\|) (word-end (closed (+ at 1) (string-ref text at))))
      ((#\\) (word-end (+ at 2)))
      (else (word-end (+ at 1)))))
  (let scan ((at 0) (parts '()) (open '()))
    (let* ((end (word-end at))
           (next (and (< end size) (string-ref text end))))
      (cond ((memv next '(#\( #\{))
             (scan (+ end 1) '() (cons (cons (substring text at (+ end 1)) parts) open)))
            ((> end at) (scan end (cons (shown (substring text at end)) parts) open))
            ((eqv? next #\space) (scan (+ at 1) parts open))
            ((and next (pair? open))
             (scan (+ at 1) (cons (%group (caar open) next (reverse parts)) (cdar open)) (cdr open)))
            (else (if (and (not next) (null? open) (= (length parts) 1)) (car parts) text))))))

;; How many parts after the first stay on its line, or 'aligned if the others go under the second.
(define (%kept-with parts)
  (case (and (string? (car parts)) (pair? (cdr parts)) (string->symbol (car parts)))
    ((lambda λ define define-syntax syntax-rules if set! case when unless class do) 1)
    ((let let* letrec) (if (string? (cadr parts)) 2 1))
    ((module) 2)
    ((begin) 0)
    ((and or) 'aligned)
    (else #f)))

(define (%lay-out text shown port)
  (define (flat part)
    (cond ((string? part) (write-string part port))
          (else (write-string (cadr part) port)
                (for ((inner (in-list (cdddr part))) (index (in-naturals)))
                  (unless (= index 0) (write-char #\space port))
                  (flat inner))
                (write-char (caddr part) port))))
  (define (fits? part column closings)
    (or (string? part) (null? (cdddr part)) (not (number? (pretty-print-columns)))
        (<= (+ column (%width part) closings) (pretty-print-columns))))
  (define (place part column closings)
    (if (fits? part column closings)
        (flat part)
        (let* ((start (+ column (string-length (cadr part))))
               (kept (%kept-with (cdddr part)))
               (indent (cond ((eq? kept 'aligned) (+ start (%width (cadddr part)) 1))
                             (kept (+ start 1))
                             (else start))))
          (write-string (cadr part) port)
          (let each ((parts (cdddr part)) (column start) (kept (if (eq? kept 'aligned) 1 (or kept 0))))
            (place (car parts) column (if (null? (cdr parts)) (+ closings 1) 0))
            (cond ((null? (cdr parts)) (write-char (caddr part) port))
                  ((> kept 0)
                   (write-char #\space port)
                   (each (cdr parts) (+ column (%width (car parts)) 1) (- kept 1)))
                  (else
                   (fprintf port "\n~a" (make-string indent #\space))
                   (each (cdr parts) indent 0)))))))
  (place (%parts text shown) 0 0))
