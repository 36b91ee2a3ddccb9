(define ticket 0)
(define (take!) (set! ticket (+ ticket 1)) ticket)
(display (list (take!) (take!)))
;; options: --dialect mit
;=> (2 1)
