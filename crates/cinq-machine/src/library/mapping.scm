;; Mapping over lists, vectors and strings, from left to right.
;; No result is built by mutation, so re-entering a call leaves its earlier results alone.
;; %list-end gives () at the end of a proper list, and otherwise blames the named procedure.

;; Each call of f is the last operand of the next turn, so its frame keeps no environment.
(define (map f items . more)
  (define (from rest)
    (if (pair? rest) (after rest (f (car rest))) (%list-end 'map rest items)))
  (define (after rest result)
    (cons result (from (cdr rest))))
  (cond ((null? more) (from items))
        ((null? (cdr more))
         (let ()
           (define (from left right)
             (cond ((not (pair? left)) (%list-end 'map left items))
                   ((not (pair? right)) (%list-end 'map right (car more)))
                   (else (after left right (f (car left) (car right))))))
           (define (after left right result)
             (cons result (from (cdr left) (cdr right))))
           (from items (car more))))
        (else
         (let next ((lists (cons items more)))
           (let ((cars (%cars 'map lists)))
             (if cars (cons (apply f cars) (next (%cdrs lists))) '()))))))

(define (for-each f items . more)
  (define (from rest)
    (cond ((pair? rest) (after rest (f (car rest))))
          ((not (null? rest)) (%list-end 'for-each rest items))))
  (define (after rest ignored)
    (from (cdr rest)))
  (if (null? more)
      (from items)
      (let next ((lists (cons items more)))
        (let ((cars (%cars 'for-each lists)))
          (when cars (apply f cars) (next (%cdrs lists)))))))

(define (map-in-order f items . more)
  (apply map f items more))

(define (map! f items . more)
  (pair-for-each (lambda (pair value) (set-car! pair (car value))) items (apply map f items more))
  items)

(define (append-map f items . more)
  (apply %expect 'append-map 'pairs items more)
  (apply append (apply map f items more)))

(define (append-map! f items . more)
  (apply append-map f items more))

(define (filter-map f items . more)
  (apply %expect 'filter-map 'pairs items more)
  (filter values (apply map f items more)))

(define (pair-for-each f items . more)
  (let next ((lists (cons items more)))
    (when (%cars 'pair-for-each lists)
      (let ((tails (%cdrs lists)))
        (apply f lists)
        (next tails)))))

(define (list-tabulate count f)
  (map f (iota (%expect 'list-tabulate 'count count))))

(define (build-list count f)
  (map f (iota (%expect 'build-list 'count count))))

(define (make-initialized-list count f)
  (map f (iota (%expect 'make-initialized-list 'count count))))

(define (vector-map f vector . more)
  (apply %expect 'vector-map 'vector vector more)
  (list->vector (apply map f (vector->list vector) (map vector->list more))))

(define (vector-map! f vector)
  (do ((end (vector-length (%expect 'vector-map! 'vector vector)))
       (index 0 (+ index 1)))
      ((= index end) vector)
    (vector-set! vector index (f (vector-ref vector index)))))

;; An element is read when its turn comes, so f sees what it has stored ahead of itself.
(define (vector-for-each f vector . more)
  (apply %expect 'vector-for-each 'vector vector more)
  (do ((end (apply min (vector-length vector) (map vector-length more)))
       (index 0 (+ index 1)))
      ((= index end))
    (if (null? more)
        (f (vector-ref vector index))
        (apply f (map (lambda (each) (vector-ref each index)) (cons vector more))))))

(define (vector-filter keep? vector)
  (list->vector (filter keep? (vector->list (%expect 'vector-filter 'vector vector)))))

(define (vector-count counts? vector)
  (count counts? (vector->list (%expect 'vector-count 'vector vector))))

(define (build-vector count f)
  (list->vector (build-list (%expect 'build-vector 'count count) f)))

(define (make-initialized-vector count f)
  (list->vector (build-list (%expect 'make-initialized-vector 'count count) f)))

(define (string-map f string . more)
  (apply %expect 'string-map 'string string more)
  (let ((chars (apply map f (string->list string) (map string->list more))))
    (apply %expect 'string-map 'char #\space chars)
    (list->string chars)))

(define (string-for-each f string . more)
  (apply %expect 'string-for-each 'string string more)
  (apply for-each f (string->list string) (map string->list more)))

(define (build-string count f)
  (list->string (build-list (%expect 'build-string 'count count) f)))

;; Racket's sequences. Outside the head of a for loop they are lists.
(define (%sequence->list sequence)
  (cond ((list? sequence) sequence)
        ((exact-integer? sequence) (iota (%expect 'for 'count sequence)))
        ((vector? sequence) (vector->list sequence))
        ((string? sequence) (string->list sequence))
        ((stream? sequence) (stream->list sequence))
        (else (%expect 'for 'sequence sequence))))

(define (sequence->list sequence)
  (%sequence->list sequence))

(define (in-range bound . more)
  (apply range bound more))

(define (in-list items)
  (%expect 'in-list 'list items))

(define (in-vector vector)
  (vector->list (%expect 'in-vector 'vector vector)))

(define (in-string string)
  (string->list (%expect 'in-string 'string string)))
