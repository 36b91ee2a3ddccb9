;; module* with #f sees the definitions around it.
#lang racket
(define answer 6)
(module* test #f (displayln "test"))
(module* main #f (displayln answer))                    ;=> 6
