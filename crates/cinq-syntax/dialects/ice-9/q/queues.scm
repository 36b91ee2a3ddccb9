;; Guile's queues. A queue is a pair of its list and that list's last pair, or #f if there is none.

(define (make-q) (cons '() #f))

(define (q? value)
  (and (pair? value)
       (list? (car value))
       (eq? (cdr value) (and (pair? (car value)) (last-pair (car value))))))

(define (q-empty? queue) (null? (car queue)))

(define (q-length queue) (length (car queue)))

(define (%filled queue)
  (if (q-empty? queue) (guile::throw 'q-empty queue) queue))

(define (q-front queue) (caar (%filled queue)))

(define (q-rear queue) (cadr (%filled queue)))

(define (enq! queue item)
  (let ((end (list item)))
    (if (q-empty? queue) (set-car! queue end) (set-cdr! (cdr queue) end))
    (set-cdr! queue end)
    queue))

(define (q-push! queue item)
  (set-car! queue (cons item (car queue)))
  (unless (cdr queue) (set-cdr! queue (car queue)))
  queue)

(define (deq! queue)
  (let ((item (q-front queue)))
    (set-car! queue (cdar queue))
    (when (q-empty? queue) (set-cdr! queue #f))
    item))

(define q-pop! deq!)
