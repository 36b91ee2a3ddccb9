;; The library takes values under call by need.
;; options: --call-by need
(define (first-of a b) a)
(map (lambda (x) (first-of x (car '()))) (first-of '(1 2) (error "unused"))) ;=> (1 2)
(guard (e (#t e)) (dynamic-wind list (lambda () (first-of (raise 'up) 0)) list)) ;=> up
(force (delay (first-of 1 (error "unused"))))           ;=> 1
