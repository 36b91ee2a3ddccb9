;; A closure that outlives its frames still has every variable that it mentions, however far away.
(define (churn) (do ((n 0 (+ n 1))) ((= n 30)) (make-vector 3 n)))
(define (later thunk) (churn) (thunk))

(define (wide a b c d e f g h i j)
  (list (lambda () c) (lambda () g) (lambda () h) (lambda () j)))
(define (pick n) (list-ref (apply wide (map list (iota 10))) n))
(map (lambda (n) (later (pick n))) '(0 1 2 3))         ;=> ((2) (6) (7) (9))

(define (far a)
  (let* ((b (list 1)) (c (list 2)) (d 0) (e 0) (f 0) (g 0) (h 0) (i 0) (j 0) (k (list 3)))
    (lambda () (list a b c k))))
(later (far (list 0)))                                 ;=> ((0) (1) (2) (3))

(define (by-way-of-helpers used unused)
  (define (inner) used)
  (define (idle) unused)
  (define (outer) (lambda () (inner)))
  outer)
(later (later (by-way-of-helpers (list 'a) (list 'b)))) ;=> (a)

(define (cell value)
  (cons (lambda (new) (set! value new)) (lambda () value)))
(define both (cell (list 1)))
(churn)
((car both) (list 2))
(later (cdr both))                                     ;=> (2)
