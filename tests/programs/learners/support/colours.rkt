;; Provides all but one definition, and a struct.
#lang racket
(provide (except-out (all-defined-out) secret) (struct-out paint))
(struct paint (name))
(define secret 'ochre)
(define (favourite) (paint secret))
