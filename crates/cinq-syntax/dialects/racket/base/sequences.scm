;; Sequences. A walk holds a position: the empty list at the end, the rest of a list, or a vector.
;; That has thunks for the item and the next position, and a third or #f. The third says whether
;; this is the end, where finding out has effects. An item may be several values.

(define-syntax-rule (%end? at)
  (or (null? at) (and (vector? at) (vector-ref at 2) ((vector-ref at 2)))))

(define-syntax-rule (%item at) (if (pair? at) (car at) ((vector-ref at 0))))

(define-syntax-rule (%next at) (if (pair? at) (cdr at) ((vector-ref at 1))))

(define-syntax-rule (%position item next) (vector (%lambda () item) (%lambda () next) #f))

(define %sequence-type (%record-type 'sequence '(start) 'opaque))
(define %make-sequence (%record-constructor %sequence-type 'sequence))

(define-syntax-rule (%sequence start) (%make-sequence (%lambda () start)))

(define (sequence? value)
  (or (exact-nonnegative-integer? value) (stream? value) (string? value) (vector? value)
      (hash? value) (bytes? value) (input-port? value) (mpair? value) (%hash-set? value)
      (data/queue::queue? value) (%record-of? value %sequence-type)))

;; The first position.
(define (%start sequence)
  (cond ((or (null? sequence) (and (pair? sequence) (not (promise? (cdr sequence))))) sequence)
        ((exact-nonnegative-integer? sequence) (%counting values 0 sequence 1))
        ((string? sequence) (%indexing string-ref sequence 0 (string-length sequence) 1))
        ((vector? sequence) (%indexing vector-ref sequence 0 (vector-length sequence) 1))
        ((%record-of? sequence %sequence-type) ((%record-ref sequence 0)))
        ((hash? sequence) (%map %pair->values (%table->alist sequence)))
        ((%hash-set? sequence) (set->list sequence))
        ((stream? sequence) (%streaming sequence))
        ((bytes? sequence) (bytes->list sequence))
        ((input-port? sequence) (%producing (lambda () (read-byte sequence)) eof-object?))
        ((mpair? sequence) (mlist->list sequence))
        ((data/queue::queue? sequence) (data/queue::queue->list sequence))
        (else (raise-argument-error 'for "sequence?" sequence))))

(define (%pair->values pair)
  (values (car pair) (cdr pair)))

(define (%counting item-of from to step)
  (if (if (< step 0) (> from to) (< from to))
      (%position (item-of from) (%counting item-of (+ from step) to step))
      '()))

(define (%indexing ref items from to step)
  (%counting (lambda (index) (ref items index)) from to step))

(define (%streaming stream)
  (vector (lambda () (stream-first stream))
          (lambda () (%streaming (stream-rest stream)))
          (lambda () (stream-empty? stream))))

(define (%producing produce stop?)
  (let ((item (delay (produce))))
    (vector (lambda () (force item))
            (lambda () (%producing produce stop?))
            (lambda () (stop? (force item))))))

(define (%mapping f at)
  (if (%end? at) '() (%position (f (%item at)) (%mapping f (%next at)))))

(define (%appending at more)
  (if (%end? at) (more) (%position (%item at) (%appending (%next at) more))))

(define (%numbers from step more?)
  (if (more? from) (stream-cons from (%numbers (+ from step) step more?)) empty-stream))

(define (in-range first [end #f] [step 1])
  (let ((to (or end first)))
    (%require 'in-range real? first to step)
    (%numbers (if end first 0) step (lambda (n) (if (< step 0) (> n to) (< n to))))))

(define (in-inclusive-range from to [step 1])
  (%require 'in-inclusive-range real? from to step)
  (%numbers from step (lambda (n) (if (< step 0) (>= n to) (<= n to)))))

(define (in-naturals [from 0])
  (%numbers (%expect 'in-naturals 'count from) 1 values))

(define (in-list items)
  (%expect 'in-list 'list items)
  (stream-lazy items))

(define (in-mlist items)
  (%sequence (mlist->list items)))

(define (in-vector items [from 0] [to #f] [step 1])
  (%expect 'in-vector 'vector items)
  (%sequence (%indexing vector-ref items from (or to (vector-length items)) step)))

(define (in-string text [from 0] [to #f] [step 1])
  (%expect 'in-string 'string text)
  (%sequence (%indexing string-ref text from (or to (string-length text)) step)))

(define (in-bytes bytes [from 0] [to #f] [step 1])
  (%sequence (%indexing bytes-ref bytes from (or to (bytes-length bytes)) step)))

(define (in-hash table)
  (%expect 'in-hash 'table table)
  (%sequence (%start table)))

(define (in-hash-keys table) (in-list (hash-keys table)))
(define (in-hash-values table) (in-list (hash-values table)))
(define (in-hash-pairs table) (in-list (hash->list table)))
(define in-mutable-hash in-hash)
(define in-mutable-hash-keys in-hash-keys)
(define in-mutable-hash-values in-hash-values)
(define in-mutable-hash-pairs in-hash-pairs)
(define in-immutable-hash in-hash)
(define in-immutable-hash-keys in-hash-keys)
(define in-immutable-hash-values in-hash-values)
(define in-immutable-hash-pairs in-hash-pairs)

(define (in-value value)
  (%sequence (list value)))

(define (in-indexed sequence)
  (in-parallel sequence (in-naturals)))

(define (in-parallel . sequences)
  (define (from positions)
    (if (ormap (lambda (at) (%end? at)) positions)
        '()
        (%position (apply values (map (lambda (at) (%item at)) positions))
                   (from (map (lambda (at) (%next at)) positions)))))
  (%sequence (from (map %start sequences))))

(define (%chaining sequences more)
  (if (null? sequences)
      (more)
      (%appending (%start (car sequences)) (lambda () (%chaining (cdr sequences) more)))))

(define (in-sequences . sequences)
  (%sequence (%chaining sequences list)))

(define (in-cycle . sequences)
  (define (again) (%chaining sequences again))
  (%sequence (if (null? sequences) '() (again))))

(define (in-values-sequence sequence)
  (%sequence (%mapping %values->list (%start sequence))))

(define (in-producer produce . more)
  (define (stop? item)
    (cond ((null? more) #f)
          ((procedure? (car more)) (apply (car more) (%values->list item)))
          (else (eq? item (car more)))))
  (%sequence (%producing (lambda () (apply produce (if (null? more) more (cdr more)))) stop?)))

(define (in-port [reader read] [port (current-input-port)])
  (in-producer reader eof port))

(define (in-lines [port (current-input-port)] [mode 'any])
  (in-producer read-line eof port mode))

(define (in-input-port-chars port) (in-port read-char port))
(define (in-input-port-bytes port) (in-port read-byte port))

(define (%stopping at stop? keeps-last?)
  (if (%end? at)
      '()
      (let ((item (%item at)))
        (cond ((not (stop? item)) (%position item (%stopping (%next at) stop? keeps-last?)))
              (keeps-last? (list item))
              (else '())))))

(define (stop-before sequence stop?) (%sequence (%stopping (%start sequence) stop? #f)))
(define (stop-after sequence stop?) (%sequence (%stopping (%start sequence) stop? #t)))

(define (sequence->stream sequence)
  (define (from at)
    (if (%end? at) empty-stream (stream-cons (%item at) (from (%next at)))))
  (stream-lazy (from (%start sequence))))

(define (sequence-generate sequence)
  (define waiting (delay (%start sequence)))
  (define (more?) (not (%end? (force waiting))))
  (define (next)
    (let ((at (force waiting)))
      (when (%end? at) (raise-arguments-error 'sequence-generate "sequence has no more values"))
      (set! waiting (delay (%next at)))
      (%item at)))
  (values more? next))
