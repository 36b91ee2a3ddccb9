;; The `for` family, sequences and the laziness of streams. The results are those of Racket 8.7.
;; long
#lang racket
(define-syntax-rule (refused? e) (with-handlers ([exn:fail? (λ (_) #t)]) e #f))
(for/list ([x '(1 2 3)] [y "ab"] [z #(4 5 6)] [i (in-naturals 1)]) (list x y z i)) ;=> '((1 #\a 4 1) (2 #\b 5 2))
(for*/list ([x 3] [y x]) (list x y))                    ;=> '((1 0) (2 0) (2 1))
(for/list ([x 10] #:when (odd? x) [y 2] #:unless (= y 1)) x) ;=> '(1 3 5 7 9)
(for/list ([x 10] #:break (= x 3)) x)                   ;=> '(0 1 2)
(for/list ([x 10] #:final (= x 3)) x)                   ;=> '(0 1 2 3)
(for*/list ([x 3] #:final (= x 1) [y 2]) (list x y))    ;=> '((0 0) (0 1) (1 0))
(for/list ([x 10]) (define y (* x x)) #:break (> y 10) y) ;=> '(0 1 4 9)
(for/list ([x 10]) #:final (= x 2) x)                   ;=> '(0 1 2)
(for/fold ([a 0] [b '()]) ([x '(1 2)]) (values (+ a x) (cons x b)))
;=> 3
;=> '(2 1)
(let ([l '(1 2)]) (for/fold ([l '()]) ([x l]) (cons x l))) ;=> '(2 1)
(for/fold ([a 1] [b 2] #:result (list a b)) () (values b a)) ;=> '(2 1)
(let ([a 5]) (for/fold ([a 1] [b a]) ([i 0]) (values a b)))
;=> 1
;=> 5
(for/foldr ([r '()]) ([x 3]) (cons x r))                ;=> '(0 1 2)
(for/lists (a b) ([x 2]) (values x (- x)))
;=> '(0 1)
;=> '(0 -1)
(for/vector #:length 4 #:fill 'z ([x 2]) x)             ;=> '#(0 1 z z)
(for/vector #:length 2 ([x (in-naturals)]) x)           ;=> '#(0 1)
(for*/vector ([x 2]) x)                                 ;=> '#(0 1)
(for/and ([x '()]) #f)                                  ;=> #t
(for/or ([x '(1 2)]) (and (even? x) x))                 ;=> 2
(for/first ([x (in-naturals)] #:when (> x 4)) x)        ;=> 5
(for/last ([x 3]) x)                                    ;=> 2
(for/product ([x '(2 3)]) x)                            ;=> 6
(for/hash ([x 2]) (values x (* x x)))                   ;=> '#hash((0 . 0) (1 . 1))
(for/list ([(k v) (hash 1 2)] [(x i) (in-indexed "a")]) (list k v x i)) ;=> '((1 2 #\a 0))
(for/list ([x (in-cycle '(a b))] [i 5]) x)              ;=> '(a b a b a)
(for/list ([x (in-range 1 0 -1/2)] [y (in-inclusive-range 1 5 2)] [z (in-vector #(1 2 3) 2 -1 -1)]) (list x y z))
;=> '((1 1 3) (1/2 3 2))
(for/list ([x (in-slice 2 5)]) x)                       ;=> '((0 1) (2 3) (4))
(for/list ([l (in-lines (open-input-string "a\nb"))]) l) ;=> '("a" "b")
(let ([v (vector 1 1 1)]) (for/list ([x v] [i 2]) (vector-set! v (+ i 1) (+ x 1)) x)) ;=> '(1 2)
(refused? (for ([x 'a]) x))                             ;=> #t
(refused? (for/list ([x '(1 . 2)]) x))                  ;=> #t
(for/list ([x 3] #:do [(define y (* 2 x))] [z (in-value y)]) z) ;=> '(0 2 4)
(stream->list (stream-take (for*/stream ([x (in-naturals)] [y x]) (list x y)) 3)) ;=> '((1 0) (2 0) (2 1))
(sequence->list (sequence-map add1 #(1)))               ;=> '(2)
(sequence-ref (in-naturals) 4)                          ;=> 4
(sequence-fold + 0 4)                                   ;=> 6
(in-range 2)                                            ;=> #<stream>
(in-list '())                                           ;=> #<stream>
empty-stream                                            ;=> #<stream>
(sequence-length (stop-before "abc" (curry eqv? #\c)))  ;=> 2
(define (noisy n) (printf "[~a]" n) (stream-cons (begin (printf "<~a>" n) n) (noisy (+ n 1))))
(stream-ref (noisy 0) 2)                                ;=> [0][1][2]<2>2
(stream-first (stream-map add1 (noisy 0)))              ;=> [0]<0>1
(stream-first (stream-filter odd? (noisy 0)))           ;=> [0]<0>[1]<1>[2]1
(stream->list (stream-take (noisy 0) 2))                ;=> [0]<0>[1]<1>'(0 1)
(for/list ([x (noisy 0)] [i 2]) x)                      ;=> [0]<0>[1]<1>[2]'(0 1)
(for/list ([i 2] [x (noisy 0)]) x)                      ;=> [0]<0>[1]<1>'(0 1)
(stream->list (stream-append (stream 1) '(2) (stream* 3 4 '(5)))) ;=> '(1 2 3 4 5)
(let ([l (lazy (delay 1))]) (list (force l) (promise? l))) ;=> '(1 #t)
