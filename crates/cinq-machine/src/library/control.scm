;; Multiple values, winding, handlers and parameters.
;; The extent is () or (winds handlers . parameters); see extent.rs.

(define (call-with-values producer consumer)
  (apply consumer (%values->list (producer))))
