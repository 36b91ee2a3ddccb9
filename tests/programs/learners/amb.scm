;; amb searches depth first, with require defined by the program.
#lang sicp
(define (require ok) (if (not ok) (amb)))
(define (between low high) (require (<= low high)) (amb low (between (inc low) high)))
(amb 'first (error "not needed"))                       ;=> first
(let ((coins (between 1 9)) (notes (between 1 9)))
  (require (= (+ (* 2 coins) (* 5 notes)) 31))
  (list coins notes))                                   ;=> (3 5)
(let ((tried '()))
  (let ((x (amb 1 (amb 2 3) (amb) 4)))
    (set! tried (cons x tried))
    (require (= x 4))
    tried))                                             ;=> (4 3 2 1)
