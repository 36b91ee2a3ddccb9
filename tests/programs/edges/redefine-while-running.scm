;; Code that has already run sees a standard name's new value.
(define (combine a b) (if (< a b) (+ a b) 'unordered))
(combine 3 4)                                           ;=> 7
(set! + *)
(combine 3 4)                                           ;=> 12
(define < >)
(combine 3 4)                                           ;=> unordered
;; The operator is evaluated before the operand that assigns it.
(- (begin (set! - max) 10) 1)                           ;=> 9
(- 10 1)                                                ;=> 10
(do ((items '(1 2 3 4) (cdr items)) (seen '() (cons (abs (car items)) seen)))
    ((null? items) seen)
  (if (= (car items) 3) (set! abs square)))             ;=> (16 9 2 1)
