;; Simple struct and define-struct.
#lang racket
(struct parcel (weight label))
(define p (parcel 3 "glass"))
(list (parcel? p) (parcel? '(3)) (parcel-weight p) (parcel-label p)) ;=> '(#t #f 3 "glass")
(equal? p (parcel 3 "glass"))                           ;=> #f
(define-struct stamp (price))
(list (stamp-price (make-stamp 2)) (stamp? p))          ;=> '(2 #f)
(struct spot (x y) #:transparent)
(spot 1 '(a))                                           ;=> (spot 1 '(a))
(list (spot 1 2) 'b)                                    ;=> (list (spot 1 2) 'b)
(equal? (spot 1 2) (spot 1 2))                          ;=> #t
(struct meter (reading) #:mutable)
(let ([m (meter 0)]) (set-meter-reading! m 5) (meter-reading m)) ;=> 5
(with-handlers ([exn:fail? (λ (e) 'wrong-type)]) (spot-x p)) ;=> 'wrong-type
