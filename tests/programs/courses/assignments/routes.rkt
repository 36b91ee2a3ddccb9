#lang htdp/isl
(define G '((a (b c)) (b (d)) (c ()) (d ())))
(define (route x y)
  (local [(define (try ns) (if (empty? ns) #false
                               (local [(define r (route (first ns) y))] (if (false? r) (try (rest ns)) (cons x r)))))]
    (if (symbol=? x y) (list y) (try (second (assq x G))))))
(check-expect (route 'c 'a) #false)
(check-expect (route 'a 'c) '(a c))
(route 'a 'd)
(range 0 1 0.25)
;; options: --test
;=> (list 'a 'b 'd)
;=> (list 0 0.25 0.5 0.75)
;=> Both tests passed!
