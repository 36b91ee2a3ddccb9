;; The names to which Chez Scheme gives another meaning than the common library does.

(define (sort before? items) (scheme::sort items before?))

(define sort! sort)

(define (remove item items) (delete item items))

(define (remq item items) (delete item items eq?))

(define (remv item items) (delete item items eqv?))

(define (real-time) (exact (round (scheme::real-time))))

;; Its message is never a format string.
(define (error who message . irritants)
  (%expect 'error 'string message)
  (apply scheme::error (if who (format "~a: ~a" who message) message) irritants))

(define assertion-violation error)
(define pretty-print racket/pretty::pretty-write)
(define format guile::format)

(define (printf template . arguments) (apply format #t template arguments))

(define (fprintf port template . arguments) (apply format port template arguments))

(define (number->string number . radix)
  (let ((text (apply scheme::number->string number radix)))
    (if (> (%option 'number->string radix 10) 10) (string-upcase text) text)))

;; Properties are kept in the association table, each in a list so that #f can be one.
(define (putprop symbol key value) (2d-put! symbol key (list value)))

(define (getprop symbol key . default)
  (let ((entry (2d-get symbol key)))
    (if entry (car entry) (%option 'getprop default #f))))

(define (remprop symbol key) (2d-put! symbol key #f))
