;; Symbolic code behind many small accessors: high derivatives of a formula.
(define (kind term) (car term))
(define (left term) (cadr term))
(define (right term) (caddr term))
(define (zero-term? term) (eqv? term 0))
(define (unit-term? term) (eqv? term 1))
(define (is? tag term) (and (pair? term) (eq? (kind term) tag)))

(define (plus a b)
  (cond ((zero-term? a) b)
        ((zero-term? b) a)
        ((and (number? a) (number? b)) (+ a b))
        (else (list 'plus a b))))

(define (times a b)
  (cond ((or (zero-term? a) (zero-term? b)) 0)
        ((unit-term? a) b)
        ((unit-term? b) a)
        ((and (number? a) (number? b)) (* a b))
        (else (list 'times a b))))

(define (outer-slope term)
  (case (kind term)
    ((sin) (list 'cos (left term)))
    ((cos) (times -1 (list 'sin (left term))))
    ((exp) term)))

(define (slope term x)
  (cond ((not (pair? term)) (if (eq? term x) 1 0))
        ((is? 'plus term) (plus (slope (left term) x) (slope (right term) x)))
        ((is? 'times term)
         (plus (times (slope (left term) x) (right term))
               (times (left term) (slope (right term) x))))
        (else (times (outer-slope term) (slope (left term) x)))))

(define (nth-slope term x n)
  (if (zero? n) term (nth-slope (slope term x) x (- n 1))))

(define (value-at-zero term)
  (cond ((number? term) term)
        ((symbol? term) 0)
        ((is? 'plus term) (+ (value-at-zero (left term)) (value-at-zero (right term))))
        ((is? 'times term) (* (value-at-zero (left term)) (value-at-zero (right term))))
        ((is? 'sin term) 0)
        (else 1)))

(define (formula k)
  `(plus (times (exp (times ,k x)) (sin x))
         (times (cos (times x x)) (plus x ,k))))

(display
 (let loop ((k 2) (total 0))
   (if (> k 400)
       total
       (loop (+ k 1) (+ total (value-at-zero (nth-slope (formula k) 'x 6)))))))
(newline)
