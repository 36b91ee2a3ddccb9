;; Streams as SICP and MIT Scheme have them.
(define made 0)
(define (from n) (set! made (+ made 1)) (cons-stream n (from (+ n 1))))
(define naturals (from 0))
(list (stream-car naturals) (stream-ref naturals 3) (stream-ref naturals 3)) ;=> (0 3 3)
made                                                    ;=> 4
(map stream-pair? (list naturals the-empty-stream '(1 2))) ;=> (#t #f #f)
(list (stream-null? the-empty-stream) (stream-null? naturals) (null? the-empty-stream))
;=> (#t #f #t)
(list (car naturals) (stream-car (force (cdr naturals)))) ;=> (0 1)
(stream-head (stream-filter odd? naturals) 3)           ;=> (1 3 5)
(stream-head (stream-tail naturals 5) 2)                ;=> (5 6)
(define powers (cons-stream 1 (stream-map + powers powers powers)))
(stream-head powers 5)                                  ;=> (1 3 9 27 81)
(list (stream-first powers) (stream-first (stream-rest powers))) ;=> (1 3)
(begin (stream-for-each display (list->stream '(a b c))) (newline)) ;=> abc
(stream->list (stream-map - (list->stream '(1 2))))     ;=> (-1 -2)
