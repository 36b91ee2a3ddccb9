;; eqv?, eq? and equal?.
(import (scheme base))

(list (eqv? 'a 'a) (eqv? '() '()) (eqv? #\λ #\λ) (eqv? #f #f) (eqv? car car)) ;=> (#t #t #t #t #t)
(list (eqv? 7 7) (eqv? 1/3 2/6) (eqv? 2.5 2.5) (eqv? 1+2i 1+2i) (eqv? (expt 7 40) (expt 7 40)))
;=> (#t #t #t #t #t)
(list (eqv? 7 7.0) (eqv? 0.0 -0.0) (eqv? 1/2 0.5) (eqv? 0.0 +nan.0) (eqv? #f '()))
;=> (#f #f #f #f #f)
(eqv? 1+2i 1.0+2.0i)                                    ;=> #f
(list (eqv? (list 1) (list 1)) (eqv? (vector 1) (vector 1)) (eqv? (string #\a) (string #\a)))
;=> (#f #f #f)
(define (constantly x) (lambda () x))
(let ((f (constantly 1))) (list (eqv? f f) (eq? f f) (eqv? f (constantly 2)))) ;=> (#t #t #f)
(let ((p (list 1)) (s (string #\a))) (list (eq? p p) (eq? s s) (eq? p (list 1)) (eq? '() '())))
;=> (#t #t #f #t)
(equal? (list 1 "a" (vector #\b (bytevector 2))) '(1 "a" #(#\b #u8(2)))) ;=> #t
(list (equal? 2 2.0) (equal? "a" "A") (equal? '(1) #(1)) (equal? #(1) #(1 2))) ;=> (#f #f #f #f)
(list (equal? #u8(1) #u8(2)) (equal? #u8(1) #(1)) (equal? '(1 . 2) '(1 2)) (equal? "" ""))
;=> (#f #f #f #t)
