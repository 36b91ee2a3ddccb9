;; Lists as sets. The equivalence gets an item of an earlier list first.

;; Whether each list is related to the next.
(define (%chained? related? lists)
  (or (null? lists) (every related? lists (cdr lists))))

(define (list= same? . lists)
  (%chained? (lambda (a b) (and (= (length a) (length b)) (every same? a b) #t)) lists))

(define (lset<= same? . lists)
  (%chained? (lambda (a b) (null? (lset-difference same? a b))) lists))

(define (lset= same? . lists)
  (and (apply lset<= same? lists)
       (apply lset<= (lambda (a b) (same? b a)) (reverse lists))))

(define (lset-adjoin same? items . additions)
  (fold (lambda (new items)
          (if (any (lambda (old) (same? old new)) items) items (cons new items)))
        items
        additions))

(define (lset-union same? . lists)
  (fold (lambda (items union) (if (null? union) items (apply lset-adjoin same? union items)))
        '()
        lists))

(define (lset-intersection same? items . others)
  (filter (lambda (item) (every (lambda (other) (%member item other same?)) others)) items))

(define (lset-difference same? items . others)
  (remove (lambda (item) (any (lambda (other) (%member item other same?)) others)) items))

(define (lset-xor same? . lists)
  (reduce (lambda (b a) (append (lset-difference same? a b) (lset-difference same? b a)))
          '()
          lists))

(define (lset-diff+intersection same? items . others)
  (partition (lambda (item) (not (any (lambda (other) (%member item other same?)) others)))
             items))

(define (lset-union! same? . lists)
  (apply lset-union same? lists))

(define (lset-intersection! same? items . others)
  (apply lset-intersection same? items others))

(define (lset-difference! same? items . others)
  (apply lset-difference same? items others))

(define (lset-xor! same? . lists)
  (apply lset-xor same? lists))

(define (lset-diff+intersection! same? items . others)
  (apply lset-diff+intersection same? items others))
