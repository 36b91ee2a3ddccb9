;; eval takes any value, including those that have no written form.
(eval (list car ''(1 2)))                               ;=> 1
(eval `(,(lambda (n) (* n 2)) 4) user-initial-environment) ;=> 8
(eval ''(a #(b (c . #u8(1))) "d" . #(e)))               ;=> (a #(b (c . #u8(1))) "d" . #(e))
(define ring (circular-list 1 2))
(eq? ring (eval `(cddr ',ring)))                        ;=> #t
(define (doubled n) (if (= n 0) '() (let ((half (doubled (- n 1)))) (cons half half))))
(length (eval `',(doubled 80)))                         ;=> 80
(guard (e (#t (error-object-message e))) (eval (cons '+ ring)))
;=> "eval: the expression is circular or too large:"
(string-length (eval (make-string 5000 #\a)))           ;=> 5000
(eval '(define-syntax twice (syntax-rules () ((_ e) (list e e)))))
(twice 3)                                               ;=> (3 3)
