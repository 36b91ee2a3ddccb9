;; Requires a module relative to itself and passes it on.
#lang racket
(require "../pantry.rkt")
(provide bake! (all-from-out "../pantry.rkt"))
(define (bake!) (stock! -1))
