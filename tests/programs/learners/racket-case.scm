;; Racket's case compares by contents.
#lang racket
(define (kind key)
  (case key
    [("tea" "milk") 'drink]
    [((rice beans) #(1)) 'meal]
    [(7) 'number]
    [else 'unknown]))
(map kind (list (string-copy "milk") (list 'rice 'beans) (vector 1) 7 "jam"))
;=> '(drink meal meal number unknown)
(void? (case "jam" [("tea") 1]))                        ;=> #t
(let ([member 0] [key 1]) (case (begin (displayln "once") "b") [("a") member] [("b") key])) ;=> once
;=> 1
