;; Mutable pairs and boxes, which are not pairs.
#lang racket
(define line (mcons 'ann '()))
(set-mcdr! line (mcons 'bo '()))
(set-mcar! line 'cy)
line                                                    ;=> (mcons 'cy (mcons 'bo '()))
(list (mcar line) (mcar (mcdr line)) (mpair? line) (pair? line) (mpair? '(1)))
;=> '(cy bo #t #f #f)
(equal? (mcons 1 2) (mcons 1 2))                        ;=> #t
(displayln line)                                        ;=> {cy bo}
(define purse (box 5))
(set-box! purse (+ (unbox purse) 1))
(list (unbox purse) (equal? purse (box 6)) (eq? purse (box 6))) ;=> '(6 #t #f)
