#lang racket
(~r 72.5 #:precision 0)
(~r 81.25 #:precision 1)
(~r -5 #:min-width 4 #:pad-string "0")
;=> "73"
;=> "81.3"
;=> "-0005"
