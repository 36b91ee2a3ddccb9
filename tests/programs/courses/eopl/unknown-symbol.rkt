#lang eopl
;; error: defining-datatypes: illegal item nmber (unknown symbol) in rhs (nmber)
(sllgen:make-define-datatypes '((number (digit) number)) '((e (nmber) one)))
