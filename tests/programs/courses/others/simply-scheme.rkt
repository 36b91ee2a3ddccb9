#lang simply-scheme
;; Words and sentences.
(define (pig-latin wd) (if (member? (first wd) 'aeiou) (word wd 'ay) (pig-latin (word (bf wd) (first wd)))))
(every pig-latin '(green apples))                 ;=> '(eengray applesay)
(list (first 1024) (bf 1024) (bl 'a) (last 'abc)) ;=> '(1 "024" "" c)
(se 'a '(b c) '() (word 1 2))                     ;=> '(a b c 12)
(keep number? 'r2d2)                              ;=> 22
(accumulate - '(10 4 1))                          ;=> 7
(list (count 'abc) (item 2 '(a b)) (appearances 'a 'banana) (before? 'a 'b) (empty? "")) ;=> '(3 b 3 #t #t)
((repeated bf 2) 'abcd)                           ;=> 'cd
(show-line (list (align 'abcdef 4) (align 1.5 6 2))) ;=> abc+   1.50
;; error: Invalid argument to FIRST:
(first '())
