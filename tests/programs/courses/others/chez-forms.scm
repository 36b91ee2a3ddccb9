;; `record-case`, `rec` and properties.
(import (chezscheme))
(define (value e)
  (record-case e ((add plus) (a b) (+ a b)) (neg (a) (- a)) ((all) (a . more) more) (else 'none)))
(printf "~s~%" (map value '((plus 1 2) (neg 3 4) (all 1 2 3) (other))))
(printf "~s~%" ((rec sum (lambda (n) (if (= n 0) 0 (+ n (sum (- n 1)))))) 4))
(begin (putprop 'a 'k #f) (putprop 'a 'j 1) (remprop 'a 'j)
       (printf "~s~%" (list (getprop 'a 'k 0) (getprop 'a 'j 0) (getprop 'b 'k))))
;=> (3 -3 (2 3) none)
;=> 10
;=> (#f 0 #f)
