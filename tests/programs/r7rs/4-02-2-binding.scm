;; The let family, sequencing and iteration.
(import (scheme base))

(let ((a 1) (b 2)) (let ((a b) (b a)) (list a b)))      ;=> (2 1)
(let* ((a 1) (a (+ a 1)) (b (* a 10))) (list a b))      ;=> (2 20)
(list (let () 1) (let* () 2) (letrec () 3) (letrec* () 4)) ;=> (1 2 3 4)
(let* ((a 1) (get (lambda () a)) (a 2)) (list a (get))) ;=> (2 1)
(letrec ((ping (lambda (n) (if (= n 0) 'ping (pong (- n 1)))))
         (pong (lambda (n) (if (= n 0) 'pong (ping (- n 1))))))
  (ping 7))                                             ;=> pong
(letrec ((cell (cons 1 (lambda () cell)))) (car ((cdr cell)))) ;=> 1
(letrec* ((a 2) (get (lambda () c)) (b (* a a)) (c (+ a b))) (get)) ;=> 6
(letrec ((a 1) (get (lambda () a))) (define a 2) (list a (get))) ;=> (2 1)
(let-values (((a b) (values 1 2)) ((c . d) (values 3 4 5)) (e (values)) (() (values)))
  (list a b c d e))                                     ;=> (1 2 3 (4 5) ())
(let ((a 1) (b 2)) (let-values (((a) (values b)) ((b) (values a))) (list a b))) ;=> (2 1)
(let*-values (((a b) (values 1 2)) ((a . c) (values b a))) (list a b c)) ;=> (2 2 (1))
(let ((a 1)) (let*-values () (define a 2) a) (let-values () (define a 3) a) a) ;=> 1
(let ((a 1)) (let* () (define a 2) a) a)                ;=> 1
(begin 1 2 3)                                           ;=> 3
(do ((i 0 (+ i 1)) (seen '() (cons i seen))) ((= i 3) 'ignored seen)) ;=> (2 1 0)
(do ((text (make-string 3 #\-)) (i 0 (+ i 2))) ((> i 2) text) (string-set! text i #\*)) ;=> "*-*"
(do ((a 1 b) (b 2 a) (n 0 (+ n 1))) ((= n 3) (list a b))) ;=> (2 1)
(do () (#t 'at-once))                                   ;=> at-once
(do ((i 0 (+ i 1)) (gets '() (cons (lambda () i) gets)))
    ((= i 3) (map (lambda (get) (get)) gets)))          ;=> (2 1 0)
(let digits ((n 907) (found '()))
  (if (= n 0) found (digits (quotient n 10) (cons (remainder n 10) found)))) ;=> (9 0 7)
(let ((again 5)) (let again ((n again)) (if (> n 6) n (again (+ n 1))))) ;=> 7
(let same ((same 4)) same)                              ;=> 4
(let none () 'ran)                                      ;=> ran
