;; only-in, except-in, prefix-in and rename-in, and the filters of provide.
#lang racket
(require (only-in "support/shapes.rkt" sides [perimeter around])
         (prefix-in s: (except-in "support/shapes.rkt" sides))
         (rename-in "support/colours.rkt" [favourite best])
         (only-in racket/list [first head]))
(list sides (around 1) (s:perimeter 2) (s:last '(1)))   ;=> '(4 4 8 shapes-last)
(list (last '(1 2)) (head '(1 2)))                      ;=> '(2 1)
(list (paint-name (best)) (paint? (paint 'red)))        ;=> '(ochre #t)
