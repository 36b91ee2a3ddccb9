;; Exercises that define standard names again, keeping the old value.
(define (square x) (list x 'squared))
(define (gcd a b) 'my-gcd)
(define (reverse items) 'my-reverse)
(define (assoc key table) 'my-assoc)
(list (square 2) (gcd 1 2) (reverse '()) (assoc 1 '()))
;=> ((2 squared) my-gcd my-reverse my-assoc)
(list (lcm 4 6) (/ 4 6) (map - '(1 2)) (cube 2))        ;=> (12 2/3 (-1 -2) 8)

(define (raise n) (list 'rational n 1))
(raise 3)                                               ;=> (rational 3 1)
(guard (e (#t (error-object-message e))) (error "still works")) ;=> "still works"

(define (delay thunk) (list 'delayed thunk))
(define (force promise) ((cadr promise)))
(force (delay (lambda () 5)))                           ;=> 5
(stream-car (stream-cdr (cons-stream 1 (cons-stream 2 the-empty-stream)))) ;=> 2

(define host-apply apply)
(define host-eval eval)
(define (eval form table)
  (cond ((symbol? form) (host-eval form system-global-environment))
        ((pair? form) (apply (eval (car form) table) (map (lambda (f) (eval f table)) (cdr form))))
        (else form)))
(define (apply f arguments) (host-apply f arguments))
(eval '(+ 1 (* 2 3)) '())                               ;=> 7
(host-eval '(square 3) user-initial-environment)        ;=> (3 squared)

(define conses 0)
(define host-cons cons)
(define (cons a b) (set! conses (+ conses 1)) (host-cons a b))
(cons 0 (append (map - '(1 2)) (iota 2)))               ;=> (0 -1 -2 0 1)
conses                                                  ;=> 1

(define-syntax cons-stream (syntax-rules () ((_ a b) (vector a (lambda () b)))))
(vector-ref (cons-stream 1 (car '())) 0)                ;=> 1
(define (assert claim) (if claim 'holds 'fails))
(define (thunk x) (list 'thunk x))
(define (amb . choices) choices)
(amb (assert #f) (thunk 1))                             ;=> (fails (thunk 1))
