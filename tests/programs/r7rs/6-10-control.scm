;; apply, mapping, continuations, values and dynamic-wind.
(import (scheme base) (scheme char))

(map procedure? (list car 'car (lambda () 1) '(lambda () 1) (call/cc values) (make-parameter 1)))
;=> (#t #f #t #f #t #t)
(list (apply + '()) (apply list 1 2 '(3 4)) (apply apply list 1 '((2))) (apply map + '((1) (2))))
;=> (0 (1 2 3 4) (1 2) (3))
(list (map - '()) (map - '(1 2)) (map list '(1 2 3) '(a b)) (map + '(1) '(2) '(3)))
;=> (() (-1 -2) ((1 a) (2 b)) (6))
(let ((ring (list 1 -1))) (set-cdr! (cdr ring) ring) (map * '(5 6 7) ring)) ;=> (5 -6 7)
(list (string-map char-upcase "abc") (string-map (lambda (a b) (if (char<? a b) a b)) "axc" "by"))
;=> ("ABC" "ax")
(list (vector-map - #()) (vector-map - #(1 2)) (vector-map cons #(1 2 3) #(a b)))
;=> (#() #(-1 -2) #((1 . a) (2 . b)))
(define (visits walk . sequences)
  (let ((seen '()))
    (apply walk (lambda items (set! seen (cons items seen))) sequences)
    (reverse seen)))
(list (visits for-each '()) (visits for-each '(1 2)) (visits for-each '(1 2 3) '(a b)))
;=> (() ((1) (2)) ((1 a) (2 b)))
(list (visits string-for-each "ab") (visits string-for-each "abc" "x"))
;=> (((#\a) (#\b)) ((#\a #\x)))
(list (visits vector-for-each #(1 2)) (visits vector-for-each #(1) #(a b))) ;=> (((1) (2)) ((1 a)))
(+ 1 (call/cc (lambda (k) (* 100 (k 2)))))              ;=> 3
(call-with-current-continuation (lambda (k) 'returned)) ;=> returned
(call/cc (lambda (k) (vector-for-each (lambda (x) (if (even? x) (k x))) #(1 4 6)) 'none)) ;=> 4
(let ((n 0) (again #f)) (call/cc (lambda (k) (set! again k))) (set! n (+ n 1))
  (if (< n 3) (again #f) n))                            ;=> 3
(define (all thunk) (call-with-values thunk list))
(list (all values) (all (lambda () 1)) (all (lambda () (values 1 2))) (+ 1 (values 2)))
;=> (() (1) (1 2) 3)
(list (all (lambda () (call/cc (lambda (k) (k 1 2)))))
      (all (lambda () (call/cc (lambda (k) (k))))))     ;=> ((1 2) ())
(all (lambda () (dynamic-wind list (lambda () (values 1 2)) list))) ;=> (1 2)
(begin (values 1 2) (values) 'ignored)                  ;=> ignored
(let* ((seen '()) (note (lambda (x) (lambda () (set! seen (cons x seen)) x))))
  (let ((result (dynamic-wind (note 'in) (note 'body) (note 'out))))
    (cons result (reverse seen))))                      ;=> (body in body out)
