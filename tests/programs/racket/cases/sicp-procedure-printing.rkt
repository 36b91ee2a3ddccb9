#lang sicp
(define (whistle) 1)
(display whistle)
;=> #<procedure:whistle>
