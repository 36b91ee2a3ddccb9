(define (serve)
  (display "next?")
  (if (symbol? (read)) (serve) (error "not an order")))
(serve)
;; options: --dialect mit
;=> next?
