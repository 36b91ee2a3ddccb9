#lang sicp
(define tail (list 'q))
(define ring (cons 'p tail))
(set-cdr! tail ring)
(define spare (list 'r))
(display (list ring spare spare))
;=> (#0=(p q . #0#) #1=(r) #1#)
