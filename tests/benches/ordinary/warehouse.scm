;; Records: a stock of items in a binary search tree.
(define-record-type item
  (make-item code price count)
  item?
  (code item-code)
  (price item-price)
  (count item-count set-item-count!))

(define-record-type node
  (make-node item lower higher)
  node?
  (item node-item)
  (lower node-lower)
  (higher node-higher))

(define (insert tree new)
  (if (node? tree)
      (let ((here (node-item tree)))
        (if (< (item-code new) (item-code here))
            (make-node here (insert (node-lower tree) new) (node-higher tree))
            (make-node here (node-lower tree) (insert (node-higher tree) new))))
      (make-node new #f #f)))

(define (search tree code)
  (and tree
       (let ((here (item-code (node-item tree))))
         (cond ((= code here) (node-item tree))
               ((< code here) (search (node-lower tree) code))
               (else (search (node-higher tree) code))))))

(define (worth tree)
  (if tree
      (+ (* (item-price (node-item tree)) (item-count (node-item tree)))
         (worth (node-lower tree))
         (worth (node-higher tree)))
      0))

(define (receive-deliveries deliveries)
  (let next ((left deliveries) (seed 1) (stock #f))
    (if (zero? left)
        stock
        (let* ((seed (modulo (* seed 48271) 2147483647))
               (code (modulo seed 20000))
               (found (search stock code)))
          (cond ((item? found)
                 (set-item-count! found (+ (item-count found) 1))
                 (next (- left 1) seed stock))
                (else
                 (next (- left 1) seed
                       (insert stock (make-item code (+ 1 (modulo code 50)) 1)))))))))

(display (worth (receive-deliveries 200000)))
(newline)
