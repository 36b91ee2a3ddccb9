;; Queues with set-cdr!, and global counters: customers at a row of tills.
(define *clock* 0)
(define *seed* 42)
(define *served* 0)
(define *waited* 0)
(define *longest* 0)

(define (next-random! limit)
  (set! *seed* (modulo (* *seed* 16807) 2147483647))
  (modulo *seed* limit))

;; A line is (last-pair length . customers).
(define (new-line)
  (let ((line (list #f 0)))
    (set-car! line (cdr line))
    line))
(define (line-length line) (cadr line))
(define (line-first line) (caddr line))

(define (join! line customer)
  (let ((cell (list customer)))
    (set-cdr! (car line) cell)
    (set-car! line cell)
    (set-car! (cdr line) (+ (line-length line) 1))))

(define (leave! line)
  (set-cdr! (cdr line) (cdddr line))
  (set-car! (cdr line) (- (line-length line) 1))
  (if (null? (cddr line))
      (set-car! line (cdr line))))

(define *tills* (list (new-line) (new-line) (new-line) (new-line)))

(define (shortest lines)
  (if (null? (cdr lines))
      (car lines)
      (let ((other (shortest (cdr lines))))
        (if (<= (line-length (car lines)) (line-length other)) (car lines) other))))

;; A customer is (items-left . arrival-time).
(define (arrive!)
  (let ((line (shortest *tills*)))
    (join! line (cons (+ 1 (next-random! 12)) *clock*))
    (if (> (line-length line) *longest*)
        (set! *longest* (line-length line)))))

(define (scan-item! line)
  (if (positive? (line-length line))
      (let ((customer (line-first line)))
        (set-car! customer (- (car customer) 1))
        (if (zero? (car customer))
            (begin
              (set! *served* (+ *served* 1))
              (set! *waited* (+ *waited* (- *clock* (cdr customer))))
              (leave! line))))))

(define (run-until closing)
  (if (< *clock* closing)
      (begin
        (set! *clock* (+ *clock* 1))
        (if (< (next-random! 100) 60) (arrive!))
        (for-each scan-item! *tills*)
        (run-until closing))))

(run-until 350000)
(display (list *served* *waited* *longest*))
(newline)
