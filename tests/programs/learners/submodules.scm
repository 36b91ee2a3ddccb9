;; main runs after the body of the entry file; test does not run.
#lang racket
(module+ main (displayln (greeting)))
(module+ test (displayln "test"))
(define (greeting) "main, first part")
(displayln "body")
(module+ main (list 'second 'part))
;=> body
;=> main, first part
;=> '(second part)
