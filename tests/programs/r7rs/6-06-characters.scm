;; Characters: names, order, classes and case.
(import (scheme base) (scheme char))

(map char->integer '(#\alarm #\backspace #\delete #\escape #\newline #\null #\return #\tab))
;=> (7 8 127 27 10 0 13 9)
(map char->integer '(#\space #\x #\x41 #\x3bb #\( #\; #\λ #\x10FFFF))
;=> (32 120 65 955 40 59 955 1114111)
(map integer->char '(7 8 127 27 10 0 13 32 9))
;=> (#\alarm #\backspace #\delete #\escape #\newline #\null #\return #\space #\tab)
(list #\a #\A #\1 #\) #\" #\\)                          ;=> (#\a #\A #\1 #\) #\" #\\)
(map char? (list #\a "a" 'a 97))                        ;=> (#t #f #f #f)
(list (char=? #\a #\a #\a) (char=? #\a #\A) (char<? #\a #\b #\c) (char<? #\a #\c #\b))
;=> (#t #f #t #f)
(list (char>? #\c #\b #\a) (char<=? #\a #\a #\b) (char>=? #\b #\b #\c)) ;=> (#t #t #f)
(list (char-ci=? #\a #\A #\a) (char-ci<? #\a #\B #\c) (char-ci>? #\B #\a) (char-ci=? #\Ж #\ж))
;=> (#t #t #t #t)
(list (char-ci<=? #\a #\A #\b) (char-ci>=? #\a #\B))    ;=> (#t #f)
(map char-alphabetic? '(#\a #\Ж #\語 #\1 #\_ #\space))   ;=> (#t #t #t #f #f #f)
(map char-numeric? '(#\0 #\x967 #\xE53 #\a #\. #\xBD))  ;=> (#t #t #t #f #f #f)
(map char-whitespace? '(#\space #\tab #\return #\xA0 #\x2003 #\x1680 #\a #\null))
;=> (#t #t #t #t #t #t #f #f)
(list (map char-upper-case? '(#\A #\Ж #\a #\1)) (map char-lower-case? '(#\a #\ß #\A #\1)))
;=> ((#t #t #f #f) (#t #t #f #f))
(map digit-value '(#\0 #\9 #\x667 #\x967 #\xFF15 #\x1D7D9 #\a #\xB2)) ;=> (0 9 7 1 5 1 #f #f)
(list->string (map char-upcase '(#\a #\A #\ж #\1 #\ß #\ς #\ÿ))) ;=> "AAЖ1ßΣŸ"
(list->string (map char-downcase '(#\A #\a #\Ж #\1 #\Σ))) ;=> "aaж1σ"
(list->string (map char-foldcase '(#\A #\Ж #\ς #\Σ #\ß #\ſ))) ;=> "aжσσßs"
