;; Filtering and searching lists.

(define (filter keep? items)
  (define (from rest)
    (if (pair? rest) (after rest (keep? (car rest))) (%list-end 'filter rest items)))
  (define (after rest kept?)
    (if kept? (cons (car rest) (from (cdr rest))) (from (cdr rest))))
  (from items))

(define (remove drop? items)
  (%expect 'remove 'procedure drop?)
  (filter-not drop? (%expect 'remove 'list items)))

(define (filter-not drop? items)
  (filter (lambda (item) (not (drop? item))) (%expect 'filter-not 'list items)))

(define (partition keep? items)
  (let next ((rest (%expect 'partition 'list items)) (kept '()) (others '()))
    (cond ((null? rest) (values (reverse kept) (reverse others)))
          ((keep? (car rest)) (next (cdr rest) (cons (car rest) kept) others))
          (else (next (cdr rest) kept (cons (car rest) others))))))

(define (filter! keep? items)
  (filter keep? items))

(define (remove! drop? items)
  (remove drop? items))

(define (partition! keep? items)
  (partition keep? items))

(define (keep-matching-items items keep?)
  (filter keep? items))

(define (delete-matching-items items drop?)
  (remove drop? items))

(define (list-transform-positive items keep?)
  (filter keep? items))

(define (list-transform-negative items drop?)
  (remove drop? items))

(define (%find-tail who found? items)
  (let next ((rest items))
    (cond ((not (pair? rest)) (%list-end who rest items) #f)
          ((found? (car rest)) rest)
          (else (next (cdr rest))))))

(define (find-tail found? items)
  (%find-tail 'find-tail found? items))

(define (memf found? items)
  (%find-tail 'memf found? items))

(define (find found? items)
  (let ((tail (%find-tail 'find found? items)))
    (and tail (car tail))))

(define (findf found? items)
  (find found? (%expect 'findf 'pairs items)))

(define (list-search-positive items found?)
  (find found? items))

(define (assf found? entries)
  (find (lambda (entry) (found? (car (%expect 'assf 'pair entry)))) (%expect 'assf 'pairs entries)))

(define (list-index found? items . more)
  (let next ((lists (cons items more)) (index 0))
    (let ((cars (%cars 'list-index lists)))
      (and cars (if (apply found? cars) index (next (%cdrs lists) (+ index 1)))))))

(define (index-where items found?)
  (list-index found? items))

(define (%any who f items more)
  (if (null? more)
      (let next ((rest items))
        (cond ((pair? rest) (or (f (car rest)) (next (cdr rest))))
              (else (%list-end who rest items) #f)))
      (let next ((lists (cons items more)))
        (let ((cars (%cars who lists)))
          (and cars (or (apply f cars) (next (%cdrs lists))))))))

(define (%every who f items more)
  (if (null? more)
      (let next ((result #t) (rest items))
        (cond ((not result) #f)
              ((pair? rest) (next (f (car rest)) (cdr rest)))
              (else (%list-end who rest items) result)))
      (let next ((result #t) (lists (cons items more)))
        (let ((cars (and result (%cars who lists))))
          (if cars (next (apply f cars) (%cdrs lists)) result)))))

(define (any f items . more)
  (%any 'any f items more))

(define (ormap f items . more)
  (%any 'ormap f items more))

(define (every f items . more)
  (%every 'every f items more))

(define (andmap f items . more)
  (%every 'andmap f items more))

(define (take-while keep? items)
  (let next ((rest items))
    (cond ((not (pair? rest)) (%list-end 'take-while rest items))
          ((keep? (car rest)) (cons (car rest) (next (cdr rest))))
          (else '()))))

(define (drop-while drop? items)
  (or (%find-tail 'drop-while (lambda (item) (not (drop? item))) items) '()))

(define (span keep? items)
  (let ((prefix (take-while keep? (%expect 'span 'pairs items))))
    (values prefix (list-tail items (length prefix)))))

(define (break stop? items)
  (span (lambda (item) (not (stop? item))) (%expect 'break 'pairs items)))

(define (take-while! keep? items)
  (take-while keep? items))

(define (span! keep? items)
  (span keep? items))

(define (break! stop? items)
  (break stop? items))

(define (takef items keep?)
  (take-while keep? items))

(define (dropf items drop?)
  (drop-while drop? items))

;; The primitives of these names hand over to them when given a procedure to call.

(define (%member item items same?)
  (%find-tail 'member (lambda (other) (same? item other)) items))

(define (%assoc key entries same?)
  (find (lambda (entry) (same? key (car (%expect 'assoc 'pair entry))))
        (%expect 'assoc 'pairs entries)))

(define (%delete item items same?)
  (remove (lambda (other) (same? item other)) (%expect 'delete 'list items)))

(define (%remove item items same?)
  (let next ((rest items))
    (cond ((not (pair? rest)) (%list-end 'remove rest items))
          ((same? item (car rest)) (cdr rest))
          (else (cons (car rest) (next (cdr rest)))))))

(define (%remove* unwanted items same?)
  (remove (lambda (item) (any (lambda (other) (same? other item)) unwanted))
          (%expect 'remove* 'list items)))

(define (%index-of items item same?)
  (list-index (lambda (other) (same? other item)) (%expect 'index-of 'pairs items)))

(define (%string-index string found? . bounds)
  (%expect 'string-index 'string string)
  (let ((offset (list-index found? (apply string->list string bounds))))
    (and offset (if (null? bounds) offset (+ offset (car bounds))))))

(define (%alist-delete key entries same?)
  (remove (lambda (entry) (same? key (car (%expect 'alist-delete 'pair entry))))
          (%expect 'alist-delete 'list entries)))

(define (%delete-duplicates items same?)
  (reverse (%fold-forward 'delete-duplicates
                  (lambda (item kept)
                    (if (any (lambda (earlier) (same? earlier item)) kept) kept (cons item kept)))
                  '()
                  items
                  '())))
