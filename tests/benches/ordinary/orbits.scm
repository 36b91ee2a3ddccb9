;; Floating point: six bodies under gravity, each a vector of its coordinates.
(define (body mass x y vx vy) (vector mass x y vx vy))
(define (mass b) (vector-ref b 0))
(define (x-of b) (vector-ref b 1))
(define (y-of b) (vector-ref b 2))
(define (vx-of b) (vector-ref b 3))
(define (vy-of b) (vector-ref b 4))
(define (add! b slot amount) (vector-set! b slot (+ (vector-ref b slot) amount)))

(define (planet radius) (body 0.00001 radius 0.0 0.0 (sqrt (/ 1.0 radius))))
(define bodies (cons (body 1.0 0.0 0.0 0.0 0.0) (map planet '(1.0 1.7 2.9 4.6 7.5))))

(define (attract! a b dt)
  (let* ((dx (- (x-of b) (x-of a)))
         (dy (- (y-of b) (y-of a)))
         (squared (+ (* dx dx) (* dy dy)))
         (pull (/ dt (* squared (sqrt squared)))))
    (add! a 3 (* dx pull (mass b)))
    (add! a 4 (* dy pull (mass b)))
    (add! b 3 (- (* dx pull (mass a))))
    (add! b 4 (- (* dy pull (mass a))))))

(define (advance! dt)
  (let pairs ((rest bodies))
    (when (pair? rest)
      (for-each (lambda (other) (attract! (car rest) other dt)) (cdr rest))
      (pairs (cdr rest))))
  (for-each (lambda (b)
              (add! b 1 (* dt (vx-of b)))
              (add! b 2 (* dt (vy-of b))))
            bodies))

(do ((time 0.0 (+ time 0.005)))
    ((> time 150.0))
  (advance! 0.005))

;; Whole thousandths, since systems print floats differently.
(display (map (lambda (b) (inexact->exact (round (* 1000.0 (x-of b))))) bodies))
(newline)
