;; Loads a file relative to itself.
(load "../units.scm")
(define (yards->inches n) (feet->inches (* 3 n)))
