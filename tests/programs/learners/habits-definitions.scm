;; Late, repeated and unfinished definitions.
(define (receipt price)
  (display "working")
  (newline)
  (define tax (/ price 10))
  (set! price (+ price tax))
  (define (rounded) (round price))
  (rounded))
(receipt 50)                                            ;=> working
                                                        ;=> 55

(define (fee n) (* n 2))
(define (total n) (+ n (fee n)))
(total 10)                                              ;=> 30
(define (fee n) (* n 3))
(total 10)                                              ;=> 40

(define (not-finished x) (helper-to-write (painter->frame x)))
(define (mostly x) (if (> x 0) 'fine (also-missing x)))
(mostly 1)                                              ;=> fine

;; These names belong to the program until it imports (cinq control).
(define (try guess) (if (> guess 3) guess (try (+ guess 1))))
(define (throw dice) (list 'threw dice))
(throw (try 0))                                         ;=> (threw 4)
(define (tally list) (let ((first (car list)) (rest (cdr list))) (+ first (length rest))))
(tally '(10 a b))                                       ;=> 12
