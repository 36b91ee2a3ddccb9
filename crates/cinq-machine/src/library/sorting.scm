;; A stable merge sort. It changes no pair, so a comparison may be re-entered.

(define (sort sequence less?)
  (cond ((vector? sequence) (list->vector (sort (vector->list sequence) less?)))
        ((null? (%expect 'sort 'list sequence)) '())
        (else (%expect 'sort 'procedure less?)
              (%sort/rising less? (length sequence) sequence))))

;; These two sort the first `count` items. A merge makes its result backwards, so each level of the
;; recursion sorts in the opposite direction to the one above it, and nothing has to be reversed.
(define (%sort/rising less? count items)
  (cond ((> count 2)
         (let ((half (quotient count 2)))
           (%sort/merge-falling less?
                                (%sort/falling less? half items)
                                (%sort/falling less? (- count half) (list-tail items half))
                                '())))
        ((= count 1) (list (car items)))
        ((less? (cadr items) (car items)) (list (cadr items) (car items)))
        (else (list (car items) (cadr items)))))

(define (%sort/falling less? count items)
  (cond ((> count 2)
         (let ((half (quotient count 2)))
           (%sort/merge-rising less?
                               (%sort/rising less? half items)
                               (%sort/rising less? (- count half) (list-tail items half))
                               '())))
        ((= count 1) (list (car items)))
        ((less? (cadr items) (car items)) (list (car items) (cadr items)))
        (else (list (cadr items) (car items)))))

(define (%sort/merge-rising less? left right merged)
  (cond ((not (pair? left)) (%sort/reverse right merged))
        ((not (pair? right)) (%sort/reverse left merged))
        ((less? (car right) (car left))
         (%sort/merge-rising less? left (cdr right) (cons (car right) merged)))
        (else (%sort/merge-rising less? (cdr left) right (cons (car left) merged)))))

(define (%sort/merge-falling less? left right merged)
  (cond ((not (pair? left)) (%sort/reverse right merged))
        ((not (pair? right)) (%sort/reverse left merged))
        ((less? (car right) (car left))
         (%sort/merge-falling less? (cdr left) right (cons (car left) merged)))
        (else (%sort/merge-falling less? left (cdr right) (cons (car right) merged)))))

;; What a merge leaves over is usually too short to repay a call of append-reverse.
(define (%sort/reverse items onto)
  (if (pair? items) (%sort/reverse (cdr items) (cons (car items) onto)) onto))

;; Racket's options arrive as a keyword followed by its value.
(define (racket:sort sequence less? . options)
  (cond ((null? options) (sort sequence less?))
        ((and (= (length options) 2) (eq? (car options) (string->symbol "#:key")))
         (let ((key (cadr options)))
           (sort sequence (lambda (a b) (less? (key a) (key b))))))
        (else (error "sort: expected no option but #:key and a procedure, but got" options))))

(define (sort! sequence less?)
  (let ((sorted (sort sequence less?)))
    (if (vector? sequence)
        (vector-copy! sequence 0 sorted)
        (map! (lambda (old new) new) sequence sorted))
    sequence))

(define (merge-sort sequence less?)
  (sort sequence less?))

(define (list-sort less? items)
  (sort items less?))
