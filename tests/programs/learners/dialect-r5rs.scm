;; #lang r5rs prints only what the program displays.
#lang r5rs
(+ 1 2)
'unseen
(begin (display (exact->inexact 1/2)) (newline))        ;=> 0.5
