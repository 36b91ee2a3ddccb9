(define (total items)
  (if (null? items)
      0
      (+ (car items) (total (cdr items)))))
(total (list 1 2 'three 4))
