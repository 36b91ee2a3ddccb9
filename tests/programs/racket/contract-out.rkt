;; A module's contracts hold for its importers alone. The results are those of Racket 8.7.
#lang racket
(require "support/account.rkt")                         ;=> 3/2
(define (first-line e) (first (string-split (exn-message e) "\n")))
(halve 4)                                               ;=> 2
(with-handlers ([exn:fail:contract? first-line]) (halve 3))  ;=> "halve: contract violation"
(with-handlers ([exn:fail:contract? first-line]) (coin -1))  ;=> "coin: contract violation"
(match (coin 5) [(coin n) n])                           ;=> 5
