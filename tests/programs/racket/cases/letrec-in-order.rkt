#lang racket
(letrec ([a 1] [b (+ a 1)]) b)
;=> 2
