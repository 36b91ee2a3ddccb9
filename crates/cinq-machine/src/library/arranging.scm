;; Racket's ways to choose, order and group the items of lists, with results in its order.

(define (cartesian-product . lists)
  (fold-right (lambda (items tails)
                (append-map (lambda (item) (map (lambda (tail) (cons item tail)) tails))
                            (%expect 'cartesian-product 'list items)))
              '(())
              lists))

;; Orders are sorted by their last item, from the list's last to its first.
(define (permutations items)
  (let arrange ((left (reverse (%expect 'permutations 'list items))) (tail '()))
    (if (null? left)
        (list tail)
        (append-map (lambda (index)
                      (arrange (append (take left index) (drop left (+ index 1)))
                               (cons (list-ref left index) tail)))
                    (iota (length left))))))

(define (combinations items . size)
  (define (choose count items available)
    (cond ((= count 0) '(()))
          ((> count available) '())
          (else (append (map (lambda (others) (cons (car items) others))
                             (choose (- count 1) (cdr items) (- available 1)))
                        (choose count (cdr items) (- available 1))))))
  (%expect 'combinations 'list items)
  (if (null? size)
      (fold (lambda (item found)
              (append found (map (lambda (some) (append some (list item))) found)))
            '(())
            items)
      (choose (%expect 'combinations 'count (%option 'combinations size 0)) items (length items))))

(define (group-by key items)
  (let ((groups (make-equal-hash-table)))
    (for-each (lambda (item) (hash-update! groups (key item) (lambda (old) (cons item old)) '()))
              (%expect 'group-by 'list items))
    (map reverse (hash-values groups))))

(define (check-duplicates items)
  (let ((seen (make-equal-hash-table)))
    (find (lambda (item) (or (%table-has? seen item) (begin (%table-set! seen item #t) #f)))
          (%expect 'check-duplicates 'list items))))

(define (list-update items index update)
  (list-set items index (update (list-ref items index))))

(define (list-prefix? prefix items)
  (and (<= (length prefix) (length items)) (every equal? prefix items)))

(define (splitf-at items keep?)
  (span keep? items))

(define (inclusive-range start end . step)
  (let ((step (%option 'inclusive-range step 1)))
    (iota (max 0 (+ 1 (exact (floor (/ (- end start) step))))) start step)))
