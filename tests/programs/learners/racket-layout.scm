;; The keyword options of ~a and ~r.
#lang racket
(~a "tea" #:min-width 5)                                ;=> "tea  "
(~a 42 #:min-width 5 #:align 'right #:pad-string "0")   ;=> "00042"
(~a #:min-width 6 #:align 'center 'jam)                 ;=> " jam  "
(~a 1 2 #:separator ", ")                               ;=> "1, 2"
(list (~r 2/3) (~r 2.5) (~r 100) (~r -1.987 #:precision 2) (~r 10.2 #:precision 0))
;=> '("0.666667" "2.5" "100" "-1.99" "10")
(~r 1.5 #:precision '(= 2) #:min-width 6)               ;=> "  1.50"
