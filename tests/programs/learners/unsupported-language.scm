;; An unknown #lang is named.
;; error: typed/racket
#lang typed/racket
(+ 1 2)
