;; A module that cannot be found is named.
;; error: no-such-module.rkt
#lang racket
(require "no-such-module.rkt")
