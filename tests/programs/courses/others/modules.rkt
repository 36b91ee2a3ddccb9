#lang racket
;; Modules inside a file, and EOPL as a library.
;; long
(module shapes eopl
  (provide (all-defined-out))
  (define-datatype shape shape? (disc (radius number?))))
(module unused racket (displayln "never"))
(module sizes mzscheme
  (define-struct size (value) #f)
  (define table (make-hash-table 'equal))
  (hash-table-put! table "k" (make-size 2))
  (provide (struct size (value)) (rename table sizes) hash-table-get))
(require 'shapes (prefix-in old: 'sizes) (only-in eopl cases))
(cases shape (disc 3) (disc (r) (* r (old:size-value (old:hash-table-get old:sizes "k")))))
(pretty-write '(define (f x) (let ((a-long-name (g x x x x x x x x x x x x)) (another (h x x x x x x x x x x x))) (if a-long-name "a string (with parentheses) that goes on for quite some time, and on" 'b))))
(pretty-print (build-list 5 (λ (n) (hash n (make-list 4 'abc)))))
;=> 6
;=> (define (f x)
;=>   (let ((a-long-name (g x x x x x x x x x x x x))
;=>         (another (h x x x x x x x x x x x)))
;=>     (if a-long-name
;=>       "a string (with parentheses) that goes on for quite some time, and on"
;=>       'b)))
;=> '(#hash((0 . (abc abc abc abc)))
;=>   #hash((1 . (abc abc abc abc)))
;=>   #hash((2 . (abc abc abc abc)))
;=>   #hash((3 . (abc abc abc abc)))
;=>   #hash((4 . (abc abc abc abc))))
