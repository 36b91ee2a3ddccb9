#lang racket
;; Printing a chain of conses takes linear time.
;; long
(struct end () #:transparent)
(foldr cons (end) '(1 2)) ;=> (list* 1 2 (end))
(string-length (~v (foldl cons (end) (make-list 200000 0)))) ;=> 400013
