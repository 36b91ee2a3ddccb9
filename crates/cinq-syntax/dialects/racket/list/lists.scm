;; The procedures of racket/list that the common library lacks or defines otherwise.

(define (make-list count fill)
  (scheme::make-list count fill))

(define (count f items . more)
  (unless (null? more) (%same-length! 'count items more))
  (apply scheme::count f items more))

(define (filter-map f items . more)
  (unless (null? more) (%same-length! 'filter-map items more))
  (apply scheme::filter-map f items more))

(define (append-map f items . more)
  (unless (null? more) (%same-length! 'append-map items more))
  (apply scheme::append-map f items more))

(define (%key-table same?)
  (cond ((eq? same? equal?) (make-hash))
        ((or (eq? same? eq?) (eq? same? eqv?)) (make-hasheqv))
        (else #f)))

;; A procedure that says whether it has been given such a key before.
(define (%repeat-finder same?)
  (define table (%key-table same?))
  (define seen '())
  (lambda (key)
    (cond ((if table (%table-has? table key) (ormap (lambda (old) (same? key old)) seen)) #t)
          (table (%table-set! table key #t) #f)
          (else (set! seen (cons key seen)) #f))))

(define (remove-duplicates items [same? equal?] #:key [key #f])
  (let ((repeats? (%repeat-finder same?)))
    (filter (lambda (item) (not (repeats? (if key (key item) item))))
            (%expect 'remove-duplicates 'list items))))

(define (check-duplicates items [same? equal?] #:key [key values] #:default [default #f])
  (let* ((repeats? (%repeat-finder same?))
         (found (memf (lambda (item) (repeats? (key item))) (%expect 'check-duplicates 'list items))))
    (cond (found (car found))
          ((procedure? default) (default))
          (else default))))

(define (group-by key items [same? equal?])
  (define (add item groups)
    (let* ((own (key item))
           (group (findf (lambda (group) (same? (car group) own)) groups)))
      (cond (group (set-cdr! group (cons item (cdr group))) groups)
            (else (append groups (list (list own item)))))))
  (if (eq? same? equal?)
      (scheme::group-by key items)
      (map (lambda (group) (reverse (cdr group))) (foldl add '() items))))

(define (add-between items separator #:before-last [last-separator separator] #:splice? [splices? #f]
                     #:before-first [opening '()] #:after-last [closing '()])
  (define (spliced part) (if splices? part (list part)))
  (let join ((items (%expect 'add-between 'list items)) (done (reverse opening)))
    (if (or (null? items) (null? (cdr items)))
        (append-reverse done (append items closing))
        (join (cdr items)
              (append-reverse (spliced (if (null? (cddr items)) last-separator separator))
                              (cons (car items) done))))))

(define (index-of items wanted [same? equal?])
  (index-where items (lambda (item) (same? item wanted))))

(define (indexes-of items wanted [same? equal?])
  (indexes-where items (lambda (item) (same? item wanted))))

(define (indexes-where items holds?)
  (for/list ((item (in-list items)) (index (in-naturals)) #:when (holds? item)) index))

(define (remf unwanted? items)
  (let-values (((before after) (break unwanted? items)))
    (if (null? after) items (append before (cdr after)))))

(define remf* filter-not)

(define (split-at-right items count)
  (values (drop-right items count) (take-right items count)))

(define (splitf-at-right items keep?)
  (let-values (((kept others) (span keep? (reverse items))))
    (values (reverse others) (reverse kept))))

(define (takef-right items keep?) (reverse (takef (reverse items) keep?)))
(define (dropf-right items drop?) (reverse (dropf (reverse items) drop?)))

(define (split-common-prefix a b [same? equal?])
  (let next ((shared '()) (a a) (b b))
    (if (and (pair? a) (pair? b) (same? (car a) (car b)))
        (next (cons (car a) shared) (cdr a) (cdr b))
        (values (reverse shared) a b))))

(define (take-common-prefix a b [same? equal?])
  (let-values (((shared a b) (split-common-prefix a b same?))) shared))

(define (drop-common-prefix a b [same? equal?])
  (let-values (((shared a b) (split-common-prefix a b same?))) (values a b)))

(define (list-prefix? prefix items [same? equal?])
  (let-values (((left others) (drop-common-prefix prefix items same?))) (null? left)))

(define (inclusive-range from to [step 1])
  (stream->list (in-inclusive-range from to step)))

(define (in-combinations items . size) (in-list (apply combinations items size)))
(define (in-permutations items) (in-list (permutations items)))
