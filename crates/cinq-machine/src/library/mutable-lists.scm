;; Lists of Racket's mutable pairs.

(define (mlist->list cells)
  (do ((cells cells (mcdr cells))
       (items '() (cons (mcar cells) items)))
      ((null? cells) (reverse items))))

(define (list->mlist items)
  (apply mlist (%expect 'list->mlist 'list items)))

(define (mlength cells)
  (length (mlist->list cells)))

(define (mreverse cells)
  (list->mlist (reverse (mlist->list cells))))

(define (mmap f . lists)
  (list->mlist (apply map f (map mlist->list lists))))

(define (mfor-each f . lists)
  (apply for-each f (map mlist->list lists)))

(define (mappend . lists)
  (reduce-right (lambda (cells tail) (fold-right mcons tail (mlist->list cells))) '() lists))

(define (mappend! . lists)
  (reduce-right (lambda (cells tail)
                  (do ((last cells (mcdr last)))
                      ((not (mpair? (mcdr last))) (set-mcdr! last tail) cells)))
                '()
                (remove null? lists)))

(define (massoc key cells)
  (find (lambda (entry) (equal? key (mcar entry))) (mlist->list cells)))

(define (massq key cells)
  (find (lambda (entry) (eq? key (mcar entry))) (mlist->list cells)))
