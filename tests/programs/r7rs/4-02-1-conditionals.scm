;; cond, case, and, or, when, unless and cond-expand.
(import (scheme base))

(cond (#f 1) ((+ 1 1)) (else 3))                        ;=> 2
(cond ((memv 2 '(1 2 3)) => length) (else 'none))       ;=> 2
(cond (#f => car) (else 'first 'second))                ;=> second
(cond (#t 1 2) ((car '()) 3))                           ;=> 2
(define (kind x)
  (case x
    ((1 2 3) 'small)
    ((#\a left) => list)
    (() 'never)
    ((2.5 100000000000000000000 ()) 'ignored 'unusual)
    (else => vector)))
(map kind '(2 #\a left 2.5 100000000000000000000 () 2.0))
;=> (small (#\a) (left) unusual unusual unusual #(2.0))
(case (list 1) (((1)) 'equal) (else 'not-eqv))          ;=> not-eqv
(let ((n 0)) (case (begin (set! n (+ n 1)) n) ((5) 'five) ((6) 'six) (else n))) ;=> 1
(list (and) (and 1) (and 1 2) (and 1 #f (car '())))     ;=> (#t 1 2 #f)
(list (or) (or #f) (or #f 2) (or 1 (car '())))          ;=> (#f #f 2 1)
(let ((n 0)) (or (begin (set! n (+ n 1)) n) 'no))       ;=> 1
(let ((seen '()))
  (when 0 (set! seen (cons 'a seen)) (set! seen (cons 'b seen)))
  (when #f (set! seen (cons 'c seen)))
  (unless #f (set! seen (cons 'd seen)) (set! seen (cons 'e seen)))
  (unless 0 (set! seen (cons 'f seen)))
  seen)                                                 ;=> (e d b a)
(cond-expand (r7rs 'seven) (else 'other))               ;=> seven
(cond-expand (no-such-feature (if)) (else 'other))      ;=> other
(cond-expand ((and) 'empty-and) (else 'other))          ;=> empty-and
(cond-expand ((or) 'empty-or) (else 'other))            ;=> other
(cond-expand ((and r7rs (not (or no-such-feature))) 'both) (else 'other)) ;=> both
(cond-expand ((library (scheme char)) 'present) (else 'absent)) ;=> present
(cond-expand ((library (no such)) 'present) (else 'absent)) ;=> absent
(cond-expand ((and ratios exact-complex full-unicode) 'full) (else 'partial)) ;=> full
(cond-expand (r7rs (define chosen 1) (define also 2)))
(let () (cond-expand (r7rs (define inner 3))) (+ chosen also inner)) ;=> 6
