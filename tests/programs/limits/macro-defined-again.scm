;; A macro that is replaced no longer counts as memory.
;; options: --max-memory 2M
;; long
(do ((i 0 (+ i 1))) ((= i 1000))
  (eval `(define-syntax latest (syntax-rules () ((_) (car '(,i ,@(iota 100))))))
        (interaction-environment)))
(latest) ;=> 999
