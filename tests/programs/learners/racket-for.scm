;; for, for/list and for*/list.
#lang racket
(for ([i (in-range 2)]) (displayln i))                  ;=> 0
                                                        ;=> 1
(for ([i (in-range 1 9)] [name (in-list '(a b))]) (printf "~a ~a\n" i name)) ;=> 1 a
                                                                             ;=> 2 b
(for/list ([i (in-range 10 0 -3)]) (define twice (* 2 i)) twice) ;=> '(20 14 8 2)
(for/list ([i (in-range 3)] [x (in-list '(a b c d))]) (cons i x)) ;=> '((0 . a) (1 . b) (2 . c))
(for*/list ([i (in-range 1 4)] [j (in-range i 3)]) (list i j)) ;=> '((1 1) (1 2) (2 2))
(for/list ([i 3] [x '(a b c)]) (list i x))              ;=> '((0 a) (1 b) (2 c))
(for/list ([i (in-range 6)] #:when (odd? i)) i)         ;=> '(1 3 5)
(for/list ([i (in-range 0)]) i)                         ;=> '()
(map (λ (get) (get)) (for/list ([i (in-range 3)]) (λ () i))) ;=> '(0 1 2)
(let/cc stop (for ([i (in-range 1000000000)]) (when (= i 3) (stop i)))) ;=> 3
