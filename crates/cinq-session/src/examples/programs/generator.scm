;; A generator is a computation that can pause. Two continuations make one:
;; where the consumer waits for a value, and where the producer left off.

;; `produce` is called with a procedure `yield`. The result is a procedure that
;; returns the next value yielded each time it is called, and then `done`.
(define (make-generator produce)
  (define consumer #f)
  (define (producer ignored)
    (produce yield)
    (set! producer (lambda (ignored) (consumer 'done)))
    (consumer 'done))
  (define (yield value)
    (call/cc (lambda (here)
               (set! producer here)
               (consumer value))))
  (lambda ()
    (call/cc (lambda (here)
               (set! consumer here)
               (producer #f)))))

;; An ordinary recursive procedure, paused in the middle of its recursion.
(define (hanoi discs from to spare yield)
  (when (> discs 0)
    (hanoi (- discs 1) from spare to yield)
    (yield (list from '-> to))
    (hanoi (- discs 1) spare to from yield)))

(define next-move
  (make-generator (lambda (yield) (hanoi 2 'left 'right 'middle yield))))

(next-move)                                   ;=> (left -> middle)
(next-move)                                   ;=> (left -> right)
(next-move)                                   ;=> (middle -> right)
(next-move)                                   ;=> done
