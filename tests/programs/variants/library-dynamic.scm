;; The library stays lexical under dynamic scope, and the procedures that it calls see the caller.
;; options: --scope dynamic
(define (scaled x) (* x factor))
(define (scale-all factor items) (map scaled items))
(scale-all 3 '(1 2))                                    ;=> (3 6)
(define (safely factor x) (guard (e (#t (scaled 1))) (scaled x)))
(list (safely 2 5) (safely 2 'five))                    ;=> (10 2)
(define (from n) (cons-stream n (from (+ n 1))))
(stream-head (stream-filter odd? (from 0)) 2)           ;=> (1 3)
