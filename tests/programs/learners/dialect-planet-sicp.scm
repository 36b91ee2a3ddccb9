;; The older name of the SICP language.
#lang planet neil/sicp
(list (inc 1) nil "s")                                  ;=> (2 () "s")
(stream-null? the-empty-stream)                         ;=> #t
