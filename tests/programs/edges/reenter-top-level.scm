;; A re-entered form is finished, then the first form not yet started runs.
(define again #f)
(define n (* 2 (call/cc (lambda (k) (set! again k) 1))))
(list 'first n)                                         ;=> (first 2)
(again 5)
(list 'second n)                                        ;=> (second 10)
(+ 100 (call/cc (lambda (k) (set! again k) 1)))         ;=> 101
(list 'abandoned (again 2))                             ;=> 102
'end                                                    ;=> end
