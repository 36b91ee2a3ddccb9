;; A stable merge sort. It changes no pair, so a comparison may be re-entered.

(define (sort sequence less?)
  (define (merge left right merged)
    (cond ((null? left) (append-reverse merged right))
          ((null? right) (append-reverse merged left))
          ((less? (car right) (car left)) (merge left (cdr right) (cons (car right) merged)))
          (else (merge (cdr left) right (cons (car left) merged)))))
  (define (sort-first count items)
    (if (= count 1)
        (list (car items))
        (let ((half (quotient count 2)))
          (merge (sort-first half items) (sort-first (- count half) (list-tail items half)) '()))))
  (cond ((vector? sequence) (list->vector (sort (vector->list sequence) less?)))
        ((null? (%expect 'sort 'list sequence)) '())
        (else (%expect 'sort 'procedure less?)
              (sort-first (length sequence) sequence))))

;; Racket's options arrive as a keyword followed by its value.
(define (racket:sort sequence less? . options)
  (cond ((null? options) (sort sequence less?))
        ((and (= (length options) 2) (eq? (car options) (string->symbol "#:key")))
         (let ((key (cadr options)))
           (sort sequence (lambda (a b) (less? (key a) (key b))))))
        (else (error "sort: expected no option but #:key and a procedure, but got" options))))

(define (sort! sequence less?)
  (let ((sorted (sort sequence less?)))
    (if (vector? sequence)
        (vector-copy! sequence 0 sorted)
        (map! (lambda (old new) new) sequence sorted))
    sequence))

(define (merge-sort sequence less?)
  (sort sequence less?))

(define (list-sort less? items)
  (sort items less?))
