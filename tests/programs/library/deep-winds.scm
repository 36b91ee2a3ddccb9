;; A jump costs no more than the winds that it crosses.
;; long
(define level (make-parameter 0))
(define crossings 0)
(define (cross) (set! crossings (+ crossings 1)))
(define (nest n thunk)
  (if (= n 0) (thunk) (parameterize ((level n)) (dynamic-wind cross (lambda () (nest (- n 1) thunk)) cross))))
(define inside #f)
(call/cc (lambda (out) (nest 100000 (lambda () (call/cc (lambda (k) (set! inside k))) (out (level))))))
;=> 1
(inside #f)                                             ;=> 1
crossings                                               ;=> 400000
