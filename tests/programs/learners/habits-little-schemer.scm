;; A chapter's worth of recursion in the style of The Little Schemer.
#lang racket
(define atom? (lambda (x) (not (or (pair? x) (null? x)))))
(define tally*
  (lambda (a l)
    (cond
      [(null? l) 0]
      [(atom? (car l)) ((if (eq? (car l) a) add1 values) (tally* a (cdr l)))]
      [else (+ (tally* a (car l)) (tally* a (cdr l)))])))
(tally* 'fig '((fig jam) (on (fig)) toast))             ;=> 2
(define first (lambda (p) (car (car p))))
(first '((oat) milk))                                   ;=> 'oat
(define split&co
  (lambda (lat col)
    (cond
      ((null? lat) (col (quote ()) (quote ())))
      (else (split&co (cdr lat) (lambda (l r) (col (cons (car lat) r) l)))))))
(split&co '(rye oat spelt corn) list)                   ;=> '((rye spelt) (oat corn))
(define first-number
  (lambda (l)
    (let/cc found
      (letrec ([walk (λ (l) (cond [(number? l) (found l)] [(pair? l) (for-each walk l)]))])
        (walk l)
        'none))))
(map first-number '((a (b (7)) 8) (a)))                 ;=> '(7 none)
