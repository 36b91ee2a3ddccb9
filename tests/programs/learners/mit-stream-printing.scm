;; A stream shows the items forced so far, between braces.
(define (from n) (cons-stream n (from (+ n 1))))
(define s (from 1))
s                                                       ;=> {1 ...}
(stream-ref s 2)                                        ;=> 3
s                                                       ;=> {1 2 3 ...}
