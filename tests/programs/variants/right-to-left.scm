;; Operands go last first, and the operator after them. Values still reach the right parameters.
;; options: --order right-to-left
(define seen '())
(define (note x) (set! seen (cons x seen)) x)
(define (order) (let ((notes (reverse seen))) (set! seen '()) notes))
((begin (note 'operator) list) (note 1) (note 2) (note 3)) ;=> (1 2 3)
(order)                                                 ;=> (3 2 1 operator)
(let ((a (note 1)) (b (note 2)) (c (note 3))) (note 'body) (list a b c)) ;=> (1 2 3)
(order)                                                 ;=> (3 2 1 body)
(let loop ((a (note 1)) (b (note 2))) (- a b))          ;=> -1
(order)                                                 ;=> (2 1)
((lambda (a . rest) (cons a rest)) 1 2 3)               ;=> (1 2 3)
;; Sequences and the library keep their order.
(let* ((a (note 1)) (b (note 2))) (and (note 3) (or (note #f) (note 4)))) ;=> 4
(order)                                                 ;=> (1 2 3 #f 4)
(let () (define a (note 1)) (define b (note (+ a 1))) b) ;=> 2
(order)                                                 ;=> (1 2)
(map note '(1 2 3))                                     ;=> (1 2 3)
(order)                                                 ;=> (1 2 3)
;; A continuation holds the operands to its right, and evaluates those to its left again.
(let ((k #f) (turns 0))
  (let ((result (list (note 'left) (call/cc (lambda (c) (set! k c) 0)) (note 'right))))
    (set! turns (+ turns 1))
    (if (< turns 2) (k 1) result)))                     ;=> (left 1 right)
(order)                                                 ;=> (right left left)
(list (car '()) (error "the last operand fails first"))
;; error: the last operand fails first
