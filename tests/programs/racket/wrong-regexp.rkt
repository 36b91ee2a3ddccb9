;; A wrong pattern is found when the file is read.
;; error: a `(` is never closed
#lang racket
(display "not shown")
#px"(a"
