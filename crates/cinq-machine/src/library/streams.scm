;; Streams: MIT's and SICP's, whose first item is a value; Racket's, whose first item is delayed
;; too; and lists. (%stream-more? who stream) is false at the end, and blames who for a non-stream.
;;
;; The walks call themselves and have no inner loop, whose closure would keep the first cell alive.

;; A cell of the same kind as the model.
(define (%stream-like model first rest)
  (if (and (pair? model) (promise? (cdr model)))
      (cons (first) (%delay rest))
      (%stream-cons first rest)))

(define (stream . items)
  (list->stream items))

(define (racket:stream . items)
  (stream-map values items))

(define (list->stream items)
  (if (pair? items)
      (cons (car items) (%delay (lambda () (list->stream (cdr items)))))
      (%list-end 'list->stream items items)))

(define (stream->list stream . limit)
  (%stream-items stream (%option 'stream->list limit +inf.0) '()))

;; No cell is forced beyond the last one wanted.
(define (%stream-items stream limit items)
  (cond ((not (and (> limit 0) (%stream-more? 'stream->list stream))) (reverse items))
        ((= limit 1) (reverse (cons (stream-car stream) items)))
        (else (let ((items (cons (stream-car stream) items)))
                (%stream-items (stream-cdr stream) (- limit 1) items)))))

(define (stream-head stream count)
  (%stream-more? 'stream-head stream)
  (let ((items (%stream-items stream (%expect 'stream-head 'count count) '())))
    (if (= (length items) count) items (%stream-ended 'stream-head))))

(define (stream-tail stream count)
  (cond ((eq? count 0) stream)
        ((%stream-more? 'stream-tail stream)
         (stream-tail (stream-cdr stream) (- (%expect 'stream-tail 'count count) 1)))
        (else (%stream-ended 'stream-tail))))

(define (stream-ref stream index)
  (cond ((not (%stream-more? 'stream-ref stream)) (%stream-ended 'stream-ref))
        ((eq? index 0) (stream-car stream))
        (else (stream-ref (stream-cdr stream) (- (%expect 'stream-ref 'count index) 1)))))

(define (stream-take stream count)
  (cond ((eq? (%expect 'stream-take 'count count) 0) '())
        ((%stream-more? 'stream-take stream)
         (%stream-like stream
                       (lambda () (stream-car stream))
                       (lambda ()
                         (if (= count 1) '() (stream-take (stream-cdr stream) (- count 1))))))
        (else (%stream-ended 'stream-take))))

(define (stream-map f stream . more)
  (cond ((not (%stream-more? 'stream-map stream)) '())
        ((null? more)
         (%stream-like stream
                       (lambda () (f (stream-car stream)))
                       (lambda () (stream-map f (stream-cdr stream)))))
        ((every (lambda (other) (%stream-more? 'stream-map other)) more)
         (%stream-like stream
                       (lambda () (apply f (stream-car stream) (map stream-car more)))
                       (lambda () (apply stream-map f (stream-cdr stream) (map stream-cdr more)))))
        (else '())))

(define (stream-for-each f stream . more)
  (cond ((null? more)
         (when (%stream-more? 'stream-for-each stream)
           (f (stream-car stream))
           (stream-for-each f (stream-cdr stream))))
        ((every (lambda (each) (%stream-more? 'stream-for-each each)) (cons stream more))
         (apply f (stream-car stream) (map stream-car more))
         (apply stream-for-each f (stream-cdr stream) (map stream-cdr more)))))

(define (stream-filter keep? stream)
  (cond ((not (%stream-more? 'stream-filter stream)) '())
        ((keep? (stream-car stream)) (%stream-filtered keep? stream (stream-car stream)))
        (else (stream-filter keep? (stream-cdr stream)))))

;; A promise keeps its thunk until it has a value, so the thunk moves its own variable past each
;; cell that it rejects. Otherwise a long gap between two items would stay in memory.
(define (%stream-filtered keep? passed item)
  (define (skip)
    (let ((next (stream-cdr passed)))
      (cond ((not (%stream-more? 'stream-filter next)) '())
            ((keep? (stream-car next)) (%stream-filtered keep? next (stream-car next)))
            (else (set! passed next) (skip)))))
  (%stream-like passed (lambda () item) skip))

(define (stream-append . streams)
  (cond ((null? streams) '())
        ((null? (cdr streams)) (car streams))
        ((%stream-more? 'stream-append (car streams))
         (%stream-like (car streams)
                       (lambda () (stream-car (car streams)))
                       (lambda () (apply stream-append (stream-cdr (car streams)) (cdr streams)))))
        (else (apply stream-append (cdr streams)))))

(define (stream-fold f result stream)
  (if (%stream-more? 'stream-fold stream)
      (stream-fold f (f result (stream-car stream)) (stream-cdr stream))
      result))

(define (stream-length stream)
  (length (stream->list stream)))

(define (stream-accumulate combine initial stream)
  (fold-right combine initial (stream->list stream)))

(define (in-naturals . start)
  (let ((start (%expect 'in-naturals 'count (%option 'in-naturals start 0))))
    (%stream-cons (lambda () start) (lambda () (in-naturals (+ start 1))))))
