;; Library procedures on a million items, and a continuation as deep.
;; long
(define ones (make-list 1000000 1))
(apply + (map + ones ones))                             ;=> 2000000
(length (append ones (list-copy ones)))                 ;=> 2000000
(equal? ones (vector->list (list->vector (reverse ones)))) ;=> #t
(define bottom #f)
(define (count items)
  (if (null? items) (call/cc (lambda (k) (set! bottom k) 0)) (+ 1 (count (cdr items)))))
(count ones)                                            ;=> 1000000
(bottom 5)                                              ;=> 1000005
