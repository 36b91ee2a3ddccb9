;; options: --dialect mit
(define tree '((1) 2))
(write-line (list (tree-copy tree) (eq? (car tree) (car (tree-copy tree))) (shift-left 1 5) (shift-right 9 1)))
(write-line (without-interrupts (lambda () (stream-car (stream-last-pair (stream 1 2))))))
(write-line (call/cc (lambda (k) (with-exception-handler (lambda (c) (k (condition/report-string c)))
                                                         (lambda () (vector-ref (vector 1) 1))))))
;=> (((1) 2) #f 32 4)
;=> 2
;=> "The object 1, passed as the second argument to vector-ref, is not in the correct range."
