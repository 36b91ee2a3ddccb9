;; Macros count as memory.
;; options: --max-memory 2M
;; error: memory would pass its limit
;; long
(do ((i 0 (+ i 1))) ((= i 1000))
  (eval `(define-syntax ,(string->symbol (number->string i)) (syntax-rules () ((_) ',(iota 100))))
        (interaction-environment)))
