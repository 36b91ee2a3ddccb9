;; The words of Simply Scheme: symbols, numbers and strings, which all stand for their letters.

(define (word? value) (or (symbol? value) (number? value) (string? value)))

(define (sentence? value) (and (list? value) (andmap word? value)))

(define (empty? value) (or (null? value) (eqv? 0 (and (string? value) (string-length value)))))

(define (%letters who word)
  (cond ((string? word) word)
        ((symbol? word) (symbol->string word))
        ((number? word) (number->string word))
        (else (%refuse who word))))

(define (%refuse who value)
  (error (format "Invalid argument to ~a:" (string-upcase (symbol->string who))) value))

;; A word stays a string only if no number or symbol is spelt so.
(define (%word text)
  (define (plain? char)
    (or (char-lower-case? char) (char-upper-case? char) (char-numeric? char)
        (memv char (string->list "!$%&*/:<=>?^_~+-.@"))))
  (let ((number (string->number text)))
    (cond (number (if (string=? (number->string number) text) number text))
          ((or (string=? text "") (string=? text ".")) text)
          ((andmap plain? (string->list text)) (string->symbol text))
          (else text))))

(define (word . words)
  (%word (apply string-append (map (lambda (word) (%letters 'word word)) words))))

;; The items of a sentence, or the letters of a word.
(define (%items who whole)
  (if (list? whole)
      whole
      (map (lambda (char) (%word (string char))) (string->list (%letters who whole)))))

;; The word made of the letters from `start` to `end`, which count from the end if they are negative.
(define (%part who word start end)
  (let* ((text (if (empty? word) (%refuse who word) (%letters who word)))
         (size (string-length text)))
    (%word (substring text (if (< start 0) (+ size start) start) (if (> end 0) end (+ size end))))))

(define (first whole) (if (pair? whole) (car whole) (%part 'first whole 0 1)))

(define (last whole) (if (pair? whole) (scheme::last whole) (%part 'last whole -1 0)))

(define (butfirst whole) (if (pair? whole) (cdr whole) (%part 'butfirst whole 1 0)))

(define (butlast whole) (if (pair? whole) (except-last-pair whole) (%part 'butlast whole 0 -1)))

(define bf butfirst)
(define bl butlast)

(define (count whole) (length (%items 'count whole)))

(define (item position whole)
  (let ((items (%items 'item whole)))
    (if (and (exact-integer? position) (<= 1 position (length items)))
        (list-ref items (- position 1))
        (error "No such item:" position whole))))

(define (equal? a b)
  (cond ((and (number? a) (number? b)) (= a b))
        ((and (word? a) (word? b)) (string=? (%letters 'equal? a) (%letters 'equal? b)))
        ((and (pair? a) (pair? b)) (and (equal? (car a) (car b)) (equal? (cdr a) (cdr b))))
        ((and (vector? a) (vector? b)) (equal? (vector->list a) (vector->list b)))
        (else (scheme::equal? a b))))

(define (member? part whole)
  (and (ormap (lambda (other) (equal? part other)) (%items 'member? whole)) #t))

(define (appearances part whole)
  (length (filter (lambda (other) (equal? part other)) (%items 'appearances whole))))

(define (before? a b) (string<? (%letters 'before? a) (%letters 'before? b)))
