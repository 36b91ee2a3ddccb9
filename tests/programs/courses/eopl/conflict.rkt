#lang eopl
;; A grammar that one token of lookahead cannot parse.
;; error: parser-generation: grammar not LL(1): shift conflict detected for class n in nonterminal e:
;; error: ((n) (non-term e) (string "+") (term n) (reduce add))
;; at: 7:52
(define p
  (sllgen:make-string-parser '((n (digit) number)) '((e (e "+" n) add) (e (n) one))))
