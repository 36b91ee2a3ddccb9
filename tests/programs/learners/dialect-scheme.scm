;; #lang scheme writes its values.
#lang scheme
(list 'a "b" (add1 1))                                  ;=> (a "b" 2)
(void)
(first '(done))                                         ;=> done
