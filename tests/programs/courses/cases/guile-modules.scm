(define-module (kitchen scales) #:use-module (srfi srfi-1) #:export (total))
(use-modules (ice-9 format))
(define (total xs) (fold + 0 xs))
(display (total '(5 6 7)))
;=> 18
