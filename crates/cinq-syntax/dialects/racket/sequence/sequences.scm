;; racket/sequence.

(define empty-sequence empty-stream)

(define (sequence->list sequence)
  (for/list ((item sequence)) item))

(define (sequence-length sequence)
  (for/sum ((item sequence)) 1))

(define (sequence-ref sequence index)
  (let ((at (%start (sequence-tail sequence index))))
    (if (%end? at) (%too-short 'sequence-ref index) (%item at))))

(define (%too-short who index)
  (raise-arguments-error who "sequence ended before index" "index" index))

(define (sequence-tail sequence count)
  (%expect 'sequence-tail 'count count)
  (%sequence (let skip ((at (%start sequence)) (left count))
               (cond ((= left 0) at)
                     ((%end? at) (%too-short 'sequence-tail count))
                     (else (skip (%next at) (- left 1)))))))

(define (sequence-append . sequences)
  (if (andmap stream? sequences) (apply stream-append sequences) (apply in-sequences sequences)))

(define (%spreading f)
  (lambda (item) (apply f (%values->list item))))

(define (sequence-map f sequence)
  (if (stream? sequence)
      (stream-map f sequence)
      (%sequence (%mapping (%spreading f) (%start sequence)))))

(define (sequence-filter keep? sequence)
  (define (from at)
    (if (%end? at)
        '()
        (let ((item (%item at)))
          (if ((%spreading keep?) item) (%position item (from (%next at))) (from (%next at))))))
  (if (stream? sequence) (stream-filter keep? sequence) (%sequence (from (%start sequence)))))

(define (sequence-add-between sequence separator)
  (stream-add-between (sequence->stream sequence) separator))

(define (sequence-for-each f sequence) (for ((item sequence)) ((%spreading f) item)))
(define (sequence-andmap f sequence) (for/and ((item sequence)) ((%spreading f) item)))
(define (sequence-ormap f sequence) (for/or ((item sequence)) ((%spreading f) item)))
(define (sequence-count f sequence) (for/sum ((item sequence)) (if ((%spreading f) item) 1 0)))

(define (sequence-fold f start sequence)
  (for/fold ((total start)) ((item sequence)) (apply f total (%values->list item))))

(define (in-slice size sequence)
  (define (from at)
    (let take ((at at) (count 1) (items '()))
      (cond ((%end? at) (if (null? items) '() (list (reverse items))))
            ((= count size)
             (let ((slice (reverse (cons (%item at) items)))) (%position slice (from (%next at)))))
            (else (let ((items (cons (%item at) items))) (take (%next at) (+ count 1) items))))))
  (%require 'in-slice exact-positive-integer? size)
  (%sequence (from (%start sequence))))
