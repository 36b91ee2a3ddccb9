;; call/cc hands its argument the rest of the computation as a procedure.
;; Calling that procedure drops every frame pushed since.

;; Adds up a shopping list. At the first item without a price it gives up,
;; and the additions that were waiting never happen.
(define (total items prices)
  (call/cc
   (lambda (give-up)
     (define (add-up items)
       (if (null? items)
           0
           (let ((entry (assq (car items) prices)))
             (if entry
                 (+ (cdr entry) (add-up (cdr items)))
                 (give-up (list 'no-price-for (car items)))))))
     (add-up items))))

(define prices '((tea . 4) (rice . 3) (figs . 6)))
(total '(tea figs tea) prices)                ;=> 14
(total '(tea rice saffron figs) prices)       ;=> (no-price-for saffron)
