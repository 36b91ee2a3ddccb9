#lang plai
(print-only-errors #t)
(define-type Lamp [off] [lit (watts number?)])
(define (draw l) (type-case Lamp l [off () 0] [lit (w) w]))
(test (draw (lit 40)) 40)
(test/exn (error 'draw "no bulb") "no bulb")
(lit (draw (lit 60)))
;=> (lit 60)
