;; Brackets, λ, curried definitions and the bare empty list.
#| Exercise 4: #| an older attempt |# kept for reference |#
(define (sign-word n)
  (cond [(< n 0) 'minus]
        [(= n 0) 'zero]
        [else 'plus]))
(map sign-word '[-2 0 2])                               ;=> (minus zero plus)
(let ([a 1] [b 2]) ((λ (x . more) (list x more)) a b))  ;=> (1 (2))
(define ((scale-by factor) n) (* factor n))
(map (scale-by 3) '(1 2))                               ;=> (3 6)
(define (((surround left) . middle) right) (append (list left) middle (list right)))
(((surround 'a) 1 2) 'z)                                ;=> (a 1 2 z)
(define (countdown n) (if (= n 0) () (cons n (countdown (-1+ n)))))
(countdown 3)                                           ;=> (3 2 1)
(list (null? ()) (eq? nil '()) (eq? true #t) (eq? false #f)) ;=> (#t #t #t #t)
(let ((λ 2)) (* λ λ))                                   ;=> 4
