;; Racket's classes are named as unsupported.
;; error: class
#lang racket
(define lamp% (class object% (super-new)))
