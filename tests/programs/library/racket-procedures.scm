;; Racket's higher-order procedures, and its way of printing quotations.
#lang racket
((compose list - +) 1 2)                                ;=> '(-3)
((compose cons (λ (n) (values n (- n)))) 1)             ;=> '(1 . -1)
(list ((curry list 1) 2) (((curry cons) 1) 2) ((curryr - 1) 5)) ;=> '((1 2) (1 . 2) 4)
(sort '((2 . a) (1 . b) (2 . c)) > #:key car)           ;=> '((2 . a) (2 . c) (1 . b))
(list (argmin abs '(3 -1 1)) (argmax abs '(-3 1 3)))    ;=> '(-1 -3)
(list (assf odd? '((2 a) (3 b))) (memf odd? '(2 3 4)))  ;=> '((3 b) (3 4))
(let ([h (make-hash)]) (hash-update! h 'n add1 0) (hash-update! h 'n add1) (hash-map h list))
;=> '((n 2))
(for/list ([c "ab"] [x (vector 1 2)] [s (stream 3 4)]) (list c x s)) ;=> '((#\a 1 3) (#\b 2 4))
(with-output-to-string (thunk (printf "~b ~x" 5 255)))  ;=> "101 ff"
''a                                                     ;=> ''a
'(1 `(a ,b ,@c) (quote))                                ;=> '(1 `(a ,b ,@c) (quote))
(define-namespace-anchor here)
(define local-rate 3)
(eval '(* local-rate 2) (namespace-anchor->namespace here)) ;=> 6
