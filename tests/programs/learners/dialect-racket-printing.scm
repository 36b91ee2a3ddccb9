;; #lang racket prints values as expressions.
#lang racket
(list 1 2)                                              ;=> '(1 2)
'done                                                   ;=> 'done
"s"                                                     ;=> "s"
3                                                       ;=> 3
'()                                                     ;=> '()
(cons 1 2)                                              ;=> '(1 . 2)
(list 'a "b" #\c (list #t 1/2) (vector 1.5))            ;=> '(a "b" #\c (#t 1/2) #(1.5))
(vector 'a (list 1))                                    ;=> '#(a (1))
#\a                                                     ;=> #\a
#f                                                      ;=> #f
(void)
(when #f 1)
(values 1 'two)                                         ;=> 1
                                                        ;=> 'two
(values)
(mcons 'a '())                                          ;=> (mcons 'a '())
(mcons 1 (mcons (list 2) "s"))                          ;=> (mcons 1 (mcons '(2) "s"))
(list 1 (mcons 2 3))                                    ;=> (list 1 (mcons 2 3))
(box 'a)                                                ;=> '#&a
(string->symbol "two words")                            ;=> '|two words|
(begin (print 'a) (print "b") (print '(1)) (newline))   ;=> 'a"b"'(1)
(println (list 'a))                                     ;=> '(a)
(displayln (list "a" #\b 'c))                           ;=> (a b c)
(begin (write (list "a" ''b)) (newline))                ;=> ("a" (quote b))
(pretty-print '(a (b c)))                               ;=> '(a (b c))
(printf "~a and ~s and ~v~n" "x" "y" 'z)                ;=> x and "y" and 'z
(printf "100~~ ~a~%" '(1 "a"))                          ;=> 100~ (1 a)
(format "~a-~s" 'left "right")                          ;=> "left-\"right\""
(~a "n=" 4 'x '(1 "b"))                                 ;=> "n=4x(1 b)"
