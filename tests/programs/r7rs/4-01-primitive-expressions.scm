;; Variables, literals, calls, lambda, if, set! and include.
(import (scheme base))

(define width 12)
width                                                   ;=> 12
(list 'a '#(b c) '() ''d '"e" '7)                       ;=> (a #(b c) () (quote d) "e" 7)
(list #(1 b) #u8(3) #\z "s" #t)                         ;=> (#(1 b) #u8(3) #\z "s" #t)
((if (odd? width) + -) 9 4)                             ;=> 5
((lambda all all))                                      ;=> ()
((lambda all all) 1 2)                                  ;=> (1 2)
((lambda (a b . more) (list a b more)) 1 2)             ;=> (1 2 ())
((lambda (a . more) (list a more)) 1 2 3)               ;=> (1 (2 3))
(let ((items (list 1 2))) (eq? items (apply (lambda all all) items))) ;=> #f
(map (lambda (x) (if x 'yes 'no)) (list #f 0 '() "" 'nil)) ;=> (no yes yes yes yes)
(if (> width 1) 'wide)                                  ;=> wide
(if (< width 1) 'narrow)
(set! width (* width 2))
width                                                   ;=> 24
(define (make-ticker) (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
(let ((a (make-ticker)) (b (make-ticker))) (a) (a) (b) (list (a) (b))) ;=> (3 2)
(let ((tick (make-ticker))) (list (tick) (tick) (tick))) ;=> (1 2 3)
(include "support/included.scm")
(triple 5)                                              ;=> 15
(let () (include "support/included.scm" "support/uses-included.scm")) ;=> 27
(include-ci "support/shouting.scm")
(halve 8)                                               ;=> 4
