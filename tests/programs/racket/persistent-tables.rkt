;; Thousands of versions of a table share their entries, and survive collections.
;; options: --max-memory 32M
;; long
#lang racket
(define versions (for/fold ([all (list (hash))]) ([n 10000]) (cons (hash-set (car all) (list n) n) all)))
(map hash-count (list (first versions) (last versions)))  ;=> '(10000 0)
(hash-ref (list-ref versions 5000) '(4999))             ;=> 4999
(hash-ref (list-ref versions 5000) '(5000) 'later)      ;=> 'later
(for/fold ([table (hash)]) ([n 30000])
  (hash-set table (modulo n 2) (number->string n)))
;=> '#hash((0 . "29998") (1 . "29999"))
(define (own-key) (let ([table (make-hash)]) (hash-set! table table 1) table))
(boolean? (equal? (own-key) (own-key)))                 ;=> #t
