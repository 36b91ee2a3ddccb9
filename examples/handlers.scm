;; A guard takes the conditions that one of its clauses accepts, and passes the
;; others to the next guard out.
(define (price item)
  (case item
    ((tea) 4)
    ((water) (raise 'free))
    (else (error "not on the menu" item))))

(define (price-or-free item)
  (guard (condition ((eq? condition 'free) 0))
    (price item)))

(define (order item count)
  (guard (condition ((error-object? condition)
                     (cons (error-object-message condition)
                           (error-object-irritants condition))))
    (* count (price-or-free item))))

(order 'tea 3)                                ;=> 12
(order 'water 3)                              ;=> 0
(order 'soup 3)                               ;=> ("not on the menu" soup)

;; A handler can also answer the raise, and then no frame is dropped.
(with-exception-handler
 (lambda (item) 5)
 (lambda () (* 3 (raise-continuable 'soup)))) ;=> 15
