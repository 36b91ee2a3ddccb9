;; A definition that is not provided stays unbound.
;; error: secret
#lang racket
(require "support/colours.rkt")
secret
