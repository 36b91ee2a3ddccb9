(define (bits n) (let lp ([n n] [a '()]) (if (fxzero? n) a (let-values ([(q r) (div-and-mod n 2)]) (lp q (cons r a))))))
(printf "~s ~b\n" (bits 37) 37)
(printf "~{~a~^, ~}\n" (list-sort > (map sub1 (iota 4))))
(define b (box 0))
(for-each (lambda (x) (set-box! b (+ x (unbox b)))) (bits 255))
(display (format "~a ~a ~a\n" b (for-all even? '(2 4)) (assp odd? '((2 . a) (3 . b)))))
;=> (1 0 0 1 0 1) 100101
;=> 2, 1, 0, -1
;=> #&8 #t (3 . b)
