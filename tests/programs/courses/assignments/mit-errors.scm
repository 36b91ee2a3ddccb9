(define (attempt th)
  (call-with-current-continuation
   (lambda (k) (bind-condition-handler (list condition-type:error) (lambda (c) (k (condition/report-string c))) th))))
(define (down n) (cons-stream (if (= n 0) (error "Ran out at" n 'down) (/ 6 n)) (down (- n 1))))
(write-line (map (lambda (i) (stream-ref (down 6) i)) (iota 3)))
(write-line (attempt (lambda () (stream-ref (down 2) 5))))
;; options: --dialect mit
;=> (1 6/5 3/2)
;=> "Ran out at 0 down"
