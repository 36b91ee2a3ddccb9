;; Racket's mutable hash tables, used to memoise.
#lang racket
(define known (make-hash))
(define (routes w h)
  (if (or (= w 0) (= h 0))
      1
      (hash-ref! known (list w h) (λ () (+ (routes (- w 1) h) (routes w (- h 1)))))))
(routes 6 6)                                            ;=> 924
(list (hash-has-key? known '(2 2)) (hash-has-key? known '(0 0)) (hash-ref known '(2 2)))
;=> '(#t #f 6)
(list (hash-ref known 'none #f) (hash-ref known 'none (λ () 'called)) (hash-ref! known 'new 1))
;=> '(#f called 1)
(hash-set! known 'new 2)
(hash-ref known 'new)                                   ;=> 2
(hash-ref (make-hash '((a . 1))) 'a)                    ;=> 1
(with-handlers ([exn:fail? (λ (e) 'no-key)]) (hash-ref known 'none)) ;=> 'no-key
