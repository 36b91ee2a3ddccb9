;; racket/stream. A stream is a list, a cell of the common library's, or a lazy stream: a record
;; whose promise gives a stream.

(define %lazy-type (%record-type 'stream '(promise) 'opaque))
(define %lazy (%record-constructor %lazy-type 'stream))
(define empty-stream (%list->record %lazy-type (list (make-promise '()))))

;; (stream-lazy stream)
(define-syntax-rule (stream-lazy stream) (%lazy (delay stream)))

(define stream-cons scheme::stream-cons)

;; (stream item …)
(define-syntax-rule (stream item ...) (stream* item ... empty-stream))

;; (stream* item … stream)
(define-syntax stream*
  (syntax-rules ()
    ((_ rest) (stream-lazy rest))
    ((_ item rest) (stream-cons item rest))
    ((_ item more ...) (stream-cons item (stream* more ...)))))

(define (%stream . items)
  (stream-map values items))

(define (stream? value)
  (if (and (pair? value) (not (promise? (cdr value))))
      (list? value)
      (or (%record-of? value %lazy-type) (scheme::stream? value))))

(define (stream-force stream)
  (if (%record-of? stream %lazy-type) (stream-force (force (%record-ref stream 0))) stream))

(define (stream-empty? stream)
  (not (%stream-more? 'stream-empty? (stream-force stream))))

(define (stream-first stream)
  (scheme::stream-first (stream-force stream)))

(define (stream-rest stream)
  (let ((cell (stream-force stream)))
    (if (and (record? cell) (stream-pair? cell))
        (%lazy (%record-ref cell 1))
        (scheme::stream-rest cell))))

(define stream-car stream-first)
(define stream-cdr stream-rest)
(define stream-null? stream-empty?)

(define (in-stream stream)
  (%require 'in-stream stream? stream))

(define (stream->list stream)
  (let next ((stream stream) (items '()))
    (if (stream-empty? stream)
        (reverse items)
        (let ((items (cons (stream-first stream) items))) (next (stream-rest stream) items)))))

(define (stream-length stream)
  (let next ((stream stream) (count 0))
    (if (stream-empty? stream) count (next (stream-rest stream) (+ count 1)))))

(define (%skip who stream count index)
  (cond ((eq? count 0) stream)
        ((stream-empty? stream) (%ended who index))
        (else (%skip who (stream-rest stream) (- count 1) index))))

(define (%ended who index)
  (raise-arguments-error who "stream ended before index" "index" index))

(define (stream-tail stream count)
  (%skip 'stream-tail stream (%expect 'stream-tail 'count count) count))

(define (stream-ref stream index)
  (let ((rest (%skip 'stream-ref stream (%expect 'stream-ref 'count index) index)))
    (if (stream-empty? rest) (%ended 'stream-ref index) (stream-first rest))))

(define (stream-take stream count)
  (%expect 'stream-take 'count count)
  (let take ((stream stream) (left count))
    (stream-lazy (cond ((= left 0) empty-stream)
                       ((stream-empty? stream) (%ended 'stream-take count))
                       (else (stream-cons (stream-first stream)
                                          (take (stream-rest stream) (- left 1))))))))

(define (stream-append . streams)
  (define (join stream more)
    (cond ((null? more) stream)
          ((stream-empty? stream) (join (car more) (cdr more)))
          (else (stream-cons (stream-first stream) (join (stream-rest stream) more)))))
  (stream-lazy (join empty-stream streams)))

(define (stream-map f stream)
  (%expect 'stream-map 'procedure f)
  (if (stream-empty? stream)
      empty-stream
      (stream-cons ((%spreading f) (stream-first stream)) (stream-map f (stream-rest stream)))))

;; The promise moves its own variable past each item that it rejects, so that a long gap between
;; two items does not stay in memory.
(define (stream-filter keep? stream)
  (define (skip)
    (cond ((stream-empty? stream) empty-stream)
          ((keep? (stream-first stream))
           (let ((rest (stream-filter keep? (stream-rest stream))))
             (stream-cons (stream-first stream) rest)))
          (else (set! stream (stream-rest stream)) (skip))))
  (%expect 'stream-filter 'procedure keep?)
  (if (stream-empty? stream) empty-stream (stream-lazy (skip))))

(define (stream-add-between stream separator)
  (stream-lazy
    (if (stream-empty? stream)
        empty-stream
        (stream-cons (stream-first stream)
                     (let ((rest (stream-rest stream)))
                       (if (stream-empty? rest)
                           empty-stream
                           (stream-cons separator (stream-add-between rest separator))))))))

(define (stream-fold f result stream)
  (if (stream-empty? stream)
      result
      (stream-fold f (f result (stream-first stream)) (stream-rest stream))))

(define (stream-for-each f stream)
  (unless (stream-empty? stream)
    (f (stream-first stream))
    (stream-for-each f (stream-rest stream))))

(define (stream-andmap f stream) (sequence-andmap f (in-stream stream)))
(define (stream-ormap f stream) (sequence-ormap f (in-stream stream)))
(define (stream-count f stream) (sequence-count f (in-stream stream)))

;; The rest of the loop waits in the stream's promise.
(define-syntax-rule (%for-stream nested? clauses form ...)
  (stream-lazy (%clauses (nested? () empty-stream #:stream) empty-stream (()) clauses ((let () form ...)))))

;; (for/stream (clause …) body …)
(define-syntax-rule (for/stream (clause ...) form more ...) (%for-stream #f (clause ...) form more ...))

;; (for*/stream (clause …) body …)
(define-syntax-rule (for*/stream (clause ...) form more ...) (%for-stream #t (clause ...) form more ...))
