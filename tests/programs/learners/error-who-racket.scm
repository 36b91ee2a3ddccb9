;; error with a symbol first takes a format string.
;; error: withdraw: only 5 left in "purse"
#lang racket
(error 'withdraw "only ~a left in ~s" 5 "purse")
