;; Walks along streams and promise chains, and loops of eval, keep nothing that they have passed.
;; options: --max-memory 2M
;; long
(define far 100000)
(define (from n) (cons-stream n (from (+ n 1))))
(define (lazy-from n) (stream-cons n (lazy-from (+ n 1))))
(define (rare? n) (zero? (remainder n far)))
(stream-ref (from 0) far)                               ;=> 100000
(stream-car (stream-tail (stream-map - (lazy-from 0)) far)) ;=> -100000
(stream-car (stream-filter rare? (from 1)))             ;=> 100000
(stream-ref (stream-filter rare? (from 0)) 1)           ;=> 100000
(stream-for-each - (stream-take (from 0) far))
(define (chain n) (if (= n 0) (delay 'end) (delay-force (chain (- n 1)))))
(force (chain far))                                     ;=> end
(do ((i 0 (+ i 1)) (sum 0 (eval `(let ((step 2)) (+ ,sum step))))) ((= i far) sum)) ;=> 200000
(define (retry n) (if (= n 0) 'done (guard (e (#t (retry (- n 1)))) (raise n))))
(retry far)                                             ;=> done
