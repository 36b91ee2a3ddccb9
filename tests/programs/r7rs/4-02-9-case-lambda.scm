;; case-lambda picks the first clause that fits.
(import (scheme base) (scheme case-lambda))

(define shape
  (case-lambda
    (() 'none)
    ((a) (list 'one a))
    ((a b) (define sum (+ a b)) (list 'two sum))
    ((a b . more) (list 'many more))))
(list (shape) (shape 1) (shape 1 2) (shape 1 2 3 4))    ;=> (none (one 1) (two 3) (many (3 4)))
(apply shape '(5 6))                                    ;=> (two 11)
(procedure? shape)                                      ;=> #t
((case-lambda (all 'general) ((a) 'special)) 1)         ;=> general
((case-lambda ((a b . c) 'long) (all all)) 1)           ;=> (1)
(guard (e (#t 'no-clause)) ((case-lambda ((a) a) ((a b c) a)) 1 2)) ;=> no-clause
