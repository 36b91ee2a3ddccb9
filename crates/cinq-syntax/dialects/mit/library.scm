;; Less common procedures of MIT Scheme.

(define (tree-copy tree)
  (if (pair? tree) (cons (tree-copy (car tree)) (tree-copy (cdr tree))) tree))

(define (stream-last-pair stream)
  (if (and (stream-pair? stream) (stream-pair? (stream-cdr stream)))
      (stream-last-pair (stream-cdr stream))
      stream))

(define (shift-left n places) (arithmetic-shift n places))

(define (shift-right n places) (arithmetic-shift n (- places)))

;; Nothing interrupts a program here.
(define (without-interrupts thunk) (thunk))
