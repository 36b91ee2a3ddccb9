;; Identifiers, comments, directives and datum labels in source text.
(import (scheme base))

(map symbol? '(+ - ... +a -a ->x .a ..b +.x -@ !$%&*/:<=>?^_~ a.b a1+))
;=> (#t #t #t #t #t #t #t #t #t #t #t #t #t)
(eq? 'pear '|pear|)                                     ;=> #t
(eq? 'pear 'Pear)                                       ;=> #f
(symbol->string '|p\x65;ar tree|)                       ;=> "pear tree"
(map char->integer (string->list (symbol->string '|\a\b\t\n\r\||))) ;=> (7 8 9 10 13 124)
(symbol->string '||)                                    ;=> ""
(define |two words| 2)
(+ |two words| 1)                                       ;=> 3
(define größe 5)
größe                                                   ;=> 5

(list 1 #| one #| nested |# comment ) |# 2)             ;=> (1 2)
(list 1 #;2 3)                                          ;=> (1 3)
(list 1 #;(2 #;3 4) 5)                                  ;=> (1 5)
(list 1 #; #; 2 3 4)                                    ;=> (1 4)
(list 1 #;'x)                                           ;=> (1)
'(p . #;q r)                                            ;=> (p . r)
'(p . q #;r)                                            ;=> (p . q)
'#(p #;q)                                               ;=> #(p)
#;(display "never")
(list 'a;comment
      'b"c"'d)                                          ;=> (a b "c" d)

#!fold-case
(LIST 'Pear "Pear" #\P #\SPACE '|Pear|)                 ;=> (pear "Pear" #\P #\space Pear)
#!no-fold-case
'Pear                                                   ;=> Pear

'(#t #true #f #false)                                   ;=> (#t #t #f #f)
'('a `b ,c ,@d)                     ;=> ((quote a) (quasiquote b) (unquote c) (unquote-splicing d))
'(1 . (2 . (3 . ())))                                   ;=> (1 2 3)
"joined \
     here"                                              ;=> "joined here"
(string-length "two
lines")                                                 ;=> 9

(let ((x '(#0=(p q) #0#))) (eq? (car x) (cadr x)))      ;=> #t
(let ((x '#1=(p q . #1#))) (eq? x (cddr x)))            ;=> #t
(let ((x '#12=#(p #12#))) (eq? x (vector-ref x 1)))     ;=> #t
