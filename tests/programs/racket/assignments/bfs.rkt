;; Written by a model. The results are those of Racket 8.7.
;; long
#lang racket
(require data/queue)
(define g #hasheq((a . (b c)) (b . (d)) (c . (d e)) (e . (f))))
(define (hops start)
  (define q (make-queue)) (define d (make-hasheq (list (cons start 0))))
  (enqueue! q start)
  (let loop ()
    (unless (queue-empty? q)
      (define u (dequeue! q))
      (for ([v (in-list (hash-ref g u '()))] #:unless (hash-has-key? d v))
        (hash-set! d v (add1 (hash-ref d u))) (enqueue! q v))
      (loop)))
  (sort (hash->list d) symbol<? #:key car))
(hops 'a)
(group-by cdr (hops 'c))
;=> '((a . 0) (b . 1) (c . 1) (d . 2) (e . 2) (f . 3))
;=> '(((c . 0)) ((d . 1) (e . 1)) ((f . 2)))
