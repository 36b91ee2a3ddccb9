#lang racket
(require rackunit)
(check-equal? (car 1) 2)
(check-equal? 1 1)
(display "done")
;=> done
