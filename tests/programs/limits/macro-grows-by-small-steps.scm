;; No one expansion is large, but together they are.
;; error: macro expansion has grown past
;; long
(eval `(define-syntax leaf (syntax-rules () ((_) ',(iota 1000)))) (interaction-environment))
(define-syntax tree
  (syntax-rules ()
    ((_) (leaf))
    ((_ level more ...) (cons (tree more ...) (tree more ...)))))
(tree 1 2 3 4 5 6 7 8 9 10 11 12)
