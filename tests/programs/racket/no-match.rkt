;; A match that fails is reported at the program's own form.
;; error: match: no matching clause for '(1 2)
;; at: 5:16
#lang racket
(define (f xs) (match xs [(list a) a]))
(f '(1 2))
