;; The text that eval keeps for its errors counts as memory.
;; options: --max-memory 2M
;; error: memory would pass its limit
;; long
(define name (string->symbol (make-string 20000 #\a)))
(map (lambda (i) (eval `(lambda () ',name) (interaction-environment))) (iota 500))
