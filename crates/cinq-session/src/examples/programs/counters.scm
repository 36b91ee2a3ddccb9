;; A closure keeps the environment in which it was made, so it can have state
;; of its own. Watch it change with `watch count` in `cinq step`.
(define (make-counter)
  (let ((count 0))
    (lambda ()
      (set! count (+ count 1))
      count)))

;; Each call of make-counter makes a new binding of count.
(define cars (make-counter))
(define bikes (make-counter))
(cars)                                        ;=> 1
(cars)                                        ;=> 2
(bikes)                                       ;=> 1

;; A second name for a counter is not a second counter.
(define traffic cars)
(traffic)                                     ;=> 3
