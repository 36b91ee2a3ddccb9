;; An error under eval shows the expression that was evaluated.
;; error: (+ 1 (car "text"))
;; error: <eval>
(eval (list '+ 1 (list 'car "text")))
