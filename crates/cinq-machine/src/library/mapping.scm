;; Mapping over lists, vectors and strings, from left to right.
;; No result is built by mutation, so re-entering a call leaves its earlier results alone.
;; %list-end gives () at the end of a proper list, and otherwise blames the named procedure.

;; The commonest numbers of sequences have loops of their own, which make no lists of arguments.

;; Each call of f is the last operand of the next turn, so its frame keeps no environment.
(define (map f items . more)
  (cond ((null? more)
         (if (pair? items) (%map/1 f items items (f (car items))) (%list-end 'map items items)))
        ((null? (cdr more)) (%map/2-from f (cons items more) items (car more)))
        ((null? (cddr more))
         (let next ((f f) (a items) (b (car more)) (c (cadr more)))
           (cond ((and (pair? a) (pair? b) (pair? c))
                  (cons (f (car a) (car b) (car c)) (next f (cdr a) (cdr b) (cdr c))))
                 (else (%cars 'map (list a b c)) '()))))
        (else
         (let next ((lists (cons items more)))
           (let ((cars (%cars 'map lists)))
             (if cars (cons (apply f cars) (next (%cdrs lists))) '()))))))

;; Goes on once f has given `result` for the first of `rest`.
(define (%map/1 f items rest result)
  (cons result
        (cond ((pair? (cdr rest)) (%map/1 f items (cdr rest) (f (cadr rest))))
              ((null? (cdr rest)) '())
              (else (%list-end 'map (cdr rest) items)))))

(define (%map/2-from f lists left right)
  (cond ((not (pair? left)) (%list-end 'map left (car lists)))
        ((not (pair? right)) (%list-end 'map right (cadr lists)))
        (else (%map/2 f lists left right (f (car left) (car right))))))

(define (%map/2 f lists left right result)
  (cons result (%map/2-from f lists (cdr left) (cdr right))))

(define (for-each f items . more)
  (cond ((and (pair? more) (null? (cdr more)))
         (let next ((a items) (b (car more)))
           (when (or (and (pair? a) (pair? b)) (%cars 'for-each (list a b)))
             (f (car a) (car b))
             (next (cdr a) (cdr b)))))
        ((pair? more)
         (let next ((lists (cons items more)))
           (let ((cars (%cars 'for-each lists)))
             (when cars (apply f cars) (next (%cdrs lists))))))
        ((pair? items) (%for-each/1 f items items (f (car items))))
        ((not (null? items)) (%list-end 'for-each items items))))

(define (%for-each/1 f items rest ignored)
  (cond ((pair? (cdr rest)) (%for-each/1 f items (cdr rest) (f (cadr rest))))
        ((not (null? (cdr rest))) (%list-end 'for-each (cdr rest) items))))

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

;; As in string-for-each, f gets the elements as they were when the call began.
(define (vector-map f vector . more)
  (apply %expect 'vector-map 'vector vector more)
  (cond ((null? more)
         (do ((a (vector-copy vector))
              (end (vector-length vector))
              (index 0 (+ index 1))
              (items '() (cons (f (vector-ref a index)) items)))
             ((= index end) (%reverse->vector items))))
        ((null? (cdr more))
         (do ((a (vector-copy vector))
              (b (vector-copy (car more)))
              (end (min (vector-length vector) (vector-length (car more))))
              (index 0 (+ index 1))
              (items '() (cons (f (vector-ref a index) (vector-ref b index)) items)))
             ((= index end) (%reverse->vector items))))
        (else (list->vector (apply map f (vector->list vector) (map vector->list more))))))

(define (vector-map! f vector)
  (do ((end (vector-length (%expect 'vector-map! 'vector vector)))
       (index 0 (+ index 1)))
      ((= index end) vector)
    (vector-set! vector index (f (vector-ref vector index)))))

;; An element is read when its turn comes, so f sees what it has stored ahead of itself.
(define (vector-for-each f vector . more)
  (apply %expect 'vector-for-each 'vector vector more)
  (cond ((null? more) (%vector-for-each/1 f vector 0 #f))
        ((null? (cdr more))
         (do ((other (car more))
              (end (min (vector-length vector) (vector-length (car more))))
              (index 0 (+ index 1)))
             ((= index end))
           (f (vector-ref vector index) (vector-ref other index))))
        (else
         (do ((end (apply min (vector-length vector) (map vector-length more)))
              (index 0 (+ index 1)))
             ((= index end))
           (apply f (map (lambda (each) (vector-ref each index)) (cons vector more)))))))

(define (%vector-for-each/1 f vector index ignored)
  (when (< index (vector-length vector))
    (%vector-for-each/1 f vector (+ index 1) (f (vector-ref vector index)))))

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
  (if (null? more)
      (do ((chars (string-copy string))
           (end (string-length string))
           (index 0 (+ index 1)))
          ((= index end))
        (f (string-ref chars index)))
      (apply for-each f (string->list string) (map string->list more))))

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

(define (in-inclusive-range start end . step)
  (apply inclusive-range start end step))

(define (in-hash table)
  (%expect 'in-hash 'table table))
