;; The list procedures of racket/base that the common library lacks or defines otherwise.

(define (%same-length! who items more)
  (let ((count (length (%expect who 'list items))))
    (do ((more more (cdr more)))
        ((null? more))
      (unless (= (length (%expect who 'list (car more))) count)
        (raise-arguments-error who "all lists must have same size"
                               "first list length" count "other list length" (length (car more)))))))

(define (map f items . more)
  (cond ((null? more) (scheme::map f items))
        (else (%same-length! 'map items more) (apply scheme::map f items more))))

;; Like map, in constant depth. The library uses it where Racket's procedure is no recursion.
(define (%map f items)
  (reverse (fold (lambda (item done) (cons (f item) done)) '() items)))

(define (for-each f items . more)
  (cond ((null? more) (scheme::for-each f items))
        (else (%same-length! 'for-each items more) (apply scheme::for-each f items more))))

(define (andmap f items . more)
  (cond ((null? more) (scheme::andmap f items))
        (else (%same-length! 'andmap items more) (apply scheme::andmap f items more))))

(define (ormap f items . more)
  (cond ((null? more) (scheme::ormap f items))
        (else (%same-length! 'ormap items more) (apply scheme::ormap f items more))))

(define (foldl f start items . more)
  (cond ((null? more) (scheme::foldl f start items))
        (else (%same-length! 'foldl items more) (apply scheme::foldl f start items more))))

(define (foldr f start items . more)
  (cond ((null? more) (scheme::foldr f start items))
        (else (%same-length! 'foldr items more) (apply scheme::foldr f start items more))))

(define remove racket:remove)

(define (remove* unwanted items [same? equal?])
  (filter (lambda (item) (not (ormap (lambda (other) (same? other item)) unwanted))) items))

(define (remq* unwanted items) (remove* unwanted items eq?))
(define (remv* unwanted items) (remove* unwanted items eqv?))

(define (sort items less? #:key [key #f] #:cache-keys? [caches? #f])
  (%expect 'sort 'list items)
  (cond ((not key) (scheme::sort items less?))
        (caches? (%map cdr (sort (%map (lambda (item) (cons (key item) item)) items) less? #:key car)))
        (else (scheme::sort items (lambda (a b) (less? (key a) (key b)))))))

(define (make-vector count [fill 0])
  (scheme::make-vector count fill))

(define (vector->immutable-vector items) (vector-copy items))
(define (vector->values items . bounds) (apply values (apply vector->list items bounds)))
(define box-immutable box)
