;; Characters, strings and symbols.

(define-native char-general-category)

(define (%category-in? c categories)
  (and (memq (char-general-category c) categories) #t))

(define (char-numeric? c) (%category-in? c '(nd nl no)))
(define (char-punctuation? c) (%category-in? c '(pc pd ps pe pi pf po)))
(define (char-symbolic? c) (%category-in? c '(sm sc sk so)))
(define (char-title-case? c) (%category-in? c '(lt)))
(define (char-iso-control? c) (%category-in? c '(cc)))
(define (char-blank? c) (or (char=? c #\tab) (%category-in? c '(zs))))
(define (char-graphic? c) (not (%category-in? c '(zs zl zp cc cf cs co cn))))
(define char-titlecase char-upcase)
(define (char-utf-8-length c) (string-utf-8-length (string c)))

(define (make-string count [fill #\nul])
  (scheme::make-string count fill))

(define string->immutable-string string-copy)
(define string-append-immutable string-append)
(define (symbol->immutable-string symbol) (symbol->string symbol))

;; A word goes on past an apostrophe and the like.
(define (string-titlecase text)
  (define (cased? c) (or (char-upper-case? c) (char-lower-case? c)))
  (define (ignored? c) (or (memv c '(#\' #\. #\: #\^ #\` #\’)) (%category-in? c '(mn me cf lm sk))))
  (for/fold ((done '()) (in-word? #f) #:result (list->string (reverse done)))
            ((c (in-string text)))
    (values (cons (if in-word? (char-downcase c) (char-upcase c)) done)
            (or (cased? c) (and in-word? (ignored? c))))))

(define (write-string text [port (current-output-port)] [from 0] [to (string-length text)])
  (scheme::write-string text port from to)
  (- to from))
