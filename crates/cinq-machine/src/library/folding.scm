;; Folds and unfolds. (%cars who lists extra ...) gives the lists' first items followed by the
;; extras, or #f once a list has run out.

(define (%fold-forward who f result items more)
  (if (null? more)
      (let next ((result result) (rest items))
        (cond ((pair? rest) (next (f (car rest) result) (cdr rest)))
              (else (%list-end who rest items) result)))
      (let next ((result result) (lists (cons items more)))
        (let ((arguments (%cars who lists result)))
          (if arguments (next (apply f arguments) (%cdrs lists)) result)))))

(define (%fold-backward who f initial items more)
  (if (null? more)
      (let next ((rest items))
        (cond ((pair? rest) (f (car rest) (next (cdr rest))))
              (else (%list-end who rest items) initial)))
      (let next ((lists (cons items more)))
        (if (%cars who lists)
            (apply f (%cars who lists (next (%cdrs lists))))
            initial))))

(define (fold f initial items . more)
  (%fold-forward 'fold f initial items more))

(define (foldl f initial items . more)
  (%fold-forward 'foldl f initial items more))

(define (fold-right f initial items . more)
  (%fold-backward 'fold-right f initial items more))

(define (foldr f initial items . more)
  (%fold-backward 'foldr f initial items more))

(define (fold-left f initial items . more)
  (if (null? more)
      (let next ((result initial) (rest items))
        (cond ((pair? rest) (next (f result (car rest)) (cdr rest)))
              (else (%list-end 'fold-left rest items) result)))
      (let next ((result initial) (lists (cons items more)))
        (let ((cars (%cars 'fold-left lists)))
          (if cars (next (apply f result cars) (%cdrs lists)) result)))))

(define (reduce f default items)
  (if (null? (%expect 'reduce 'list items))
      default
      (fold f (car items) (cdr items))))

(define (reduce-left f default items)
  (if (null? (%expect 'reduce-left 'list items))
      default
      (fold-left f (car items) (cdr items))))

(define (reduce-right f default items)
  (reduce f default (reverse (%expect 'reduce-right 'list items))))

(define (pair-fold f initial items . more)
  (let next ((result initial) (lists (cons items more)))
    (if (%cars 'pair-fold lists)
        (let ((tails (%cdrs lists)))
          (next (apply f (append lists (list result))) tails))
        result)))

(define (pair-fold-right f initial items . more)
  (let next ((lists (cons items more)))
    (if (%cars 'pair-fold-right lists)
        (apply f (append lists (list (next (%cdrs lists)))))
        initial)))

(define (unfold stop? item-of successor seed . tail)
  (let ((tail-of (%option 'unfold tail #f)))
    (let next ((seed seed))
      (cond ((not (stop? seed)) (cons (item-of seed) (next (successor seed))))
            (tail-of (tail-of seed))
            (else '())))))

(define (unfold-right stop? item-of successor seed . tail)
  (let next ((result (%option 'unfold-right tail '())) (seed seed))
    (if (stop? seed) result (next (cons (item-of seed) result) (successor seed)))))

(define (count counts? items . more)
  (apply %expect 'count 'pairs items more)
  (length (apply filter-map counts? items more)))

;; The first item whose measure no other's beats.
(define (%best who beats? measure items)
  (%expect who 'pair items)
  (car (reduce (lambda (entry best) (if (beats? (cdr entry) (cdr best)) entry best))
               #f
               (map (lambda (item) (cons item (measure item))) items))))

(define (argmin measure items)
  (%best 'argmin < measure items))

(define (argmax measure items)
  (%best 'argmax > measure items))
