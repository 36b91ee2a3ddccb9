;; The procedures of racket/vector that the common library lacks or defines otherwise.

(define (vector-empty? items) (= (vector-length items) 0))

(define (vector-map f items . more)
  (for ((other (in-list more)))
    (unless (= (vector-length other) (vector-length items))
      (raise-arguments-error 'vector-map "all vectors must have same size")))
  (apply scheme::vector-map f items more))

(define (vector-map! f items . more)
  (vector-copy! items 0 (apply vector-map f items more))
  items)

(define (vector-count holds? . vectors) (apply count holds? (map vector->list vectors)))
(define (vector-filter-not drop? items) (vector-filter (negate drop?) items))
(define (vector-argmin measure items) (argmin measure (vector->list items)))
(define (vector-argmax measure items) (argmax measure (vector->list items)))
(define (vector-take-right items count) (vector-drop items (- (vector-length items) count)))
(define (vector-drop-right items count) (vector-take items (- (vector-length items) count)))
(define (vector-split-at items count) (values (vector-take items count) (vector-drop items count)))
(define (vector-split-at-right items count) (vector-split-at items (- (vector-length items) count)))

(define (%vector-index same? wanted items)
  (for/first ((item (in-vector items)) (index (in-naturals)) #:when (same? wanted item)) index))

(define (vector-member wanted items) (%vector-index equal? wanted items))
(define (vector-memv wanted items) (%vector-index eqv? wanted items))
(define (vector-memq wanted items) (%vector-index eq? wanted items))

(define (vector-set*! items . parts)
  (for ((entry (in-list (%entries 'vector-set*! parts))))
    (vector-set! items (car entry) (cdr entry))))

(define (vector-sort items less? [from 0] [to (vector-length items)] #:key [key #f] #:cache-keys? [caches? #f])
  (list->vector (sort (vector->list items from to) less? #:key key #:cache-keys? caches?)))

(define (vector-sort! items less? [from 0] [to (vector-length items)] #:key [key #f] #:cache-keys? [caches? #f])
  (vector-copy! items from (vector-sort items less? from to #:key key #:cache-keys? caches?)))
