;; read, write, equal? and the collector on cyclic data.
(define (ring . items)
  (let ((copy (list-copy items)))
    (set-cdr! (list-tail copy (- (length copy) 1)) copy)
    copy))
(define (knot tag) (let ((v (vector tag #f))) (vector-set! v 1 v) v))
(define (own-car) (let ((p (list 1))) (set-car! p p) p))
(define (text writer x) (let ((p (open-output-string))) (writer x p) (get-output-string p)))
(ring 1 2)                                              ;=> #0=(1 2 . #0#)
(cons 0 (ring 1))                                       ;=> (0 . #0=(1 . #0#))
(own-car)                                               ;=> #0=(#0#)
(list (knot 'a) (ring 'b))                              ;=> (#0=#(a #0#) #1=(b . #1#))
(let ((r (ring 1))) (list r r))                         ;=> (#0=(1 . #0#) #0#)
(let ((form (list 'quote #f))) (set-car! (cdr form) form) form) ;=> #0=(quote #0#)
(list (equal? (ring 1 2) (ring 1 2)) (equal? (ring 1 2) (cons 1 (ring 2 1 2 1)))) ;=> (#t #t)
(list (equal? (ring 1 1) (ring 1 1 1)) (equal? (ring 1 1) (ring 1 1 2))) ;=> (#t #f)
(list (equal? (knot 1) (vector 1 (knot 1))) (equal? (knot 1) (knot 2))) ;=> (#t #f)
(list (equal? (own-car) (list (own-car))) (equal? (ring 1) '(1 1 1))) ;=> (#t #f)
(length (member (ring 1) (list (ring 2) (ring 1 1))))   ;=> 1
(let ((x (list (knot (ring 1 2)) (own-car))))
  (map (lambda (writer) (equal? x (read (open-input-string (text writer x)))))
       (list write write-shared)))                      ;=> (#t #t)
(string? (text display (knot (ring "a"))))              ;=> #t
(guard (e (#t 'not-a-list)) (length (ring 1 2)))        ;=> not-a-list
(guard (e (#t 'not-a-list)) (list->vector (ring 1 2)))  ;=> not-a-list
(guard (e (#t 'not-a-list)) (apply + (ring 1 2)))       ;=> not-a-list
;; A cyclic literal survives a trip through a macro.
(define-syntax second-of (syntax-rules () ((_ x) (cadr x))))
(second-of '#0=(a b . #0#))                             ;=> b
;; Sharing makes a tree of 2^80 leaves out of 80 pairs.
(define (doubled n) (if (= n 0) 'leaf (let ((half (doubled (- n 1)))) (cons half half))))
(equal? (doubled 80) (doubled 80))                      ;=> #t
(define kept (ring (knot 'a) 2))
(do ((i 0 (+ i 1))) ((= i 200) (vector-ref (vector-ref (list-ref kept 10) 1) 0)) (ring (knot i)))
;=> a
