;; #%require, with its own filters, in the SICP language.
#lang sicp
(#%require "support/steps.rkt" (only "support/shapes.rkt" perimeter))
(#%require (prefix c: "support/colours.rkt") (rename "support/shapes.rkt" corners sides))
(#%require (only racket/base current-inexact-milliseconds) rackunit)
(list (two-up 1) (perimeter 1) corners (c:paint-name (c:favourite))) ;=> (3 4 4 ochre)
(check-true (real? (current-inexact-milliseconds)))
