#lang eopl
;; A loop on the console answers each tree, and fails at the end of its input.
;; input: 1 +(2
;; input: 3) x
;; error: nonterminal <sum> can't begin with end-marker
(define words '((gap (whitespace) skip) (n (digit (arbno digit)) number) (quoted ("x") string)))
(define rules '((sum (n) one) (sum (quoted) text) (sum ("+" "(" (arbno sum) ")") many)))
(sllgen:make-define-datatypes words rules)
(define (total s) (cases sum s (one (n) n) (text (t) t) (many (all) (apply + (map total all)))))
((sllgen:make-rep-loop "> " total (sllgen:make-stream-parser words rules)))
;=> > 1
;=> > 5
;=> > "x"
;=> >
