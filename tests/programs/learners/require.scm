;; A module runs once and keeps its own definitions.
#lang racket
(require "support/pantry.rkt" "support/chapter/baker.rkt") ;=> pantry opened
(require "support/shapes.rkt")
(define level 'mine)
(define (step n) 0)
(stock! 5)
(bake!)
(list (stock-level) level shelf)                        ;=> '(8 mine top)
(restocking 1)                                          ;=> 12
(define sides 3)
(list sides (perimeter 2) (disc-radius (disc 1)) (last '(1))) ;=> '(3 8 1 shapes-last)
