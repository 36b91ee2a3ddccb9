#lang racket
(regexp-match* #px"[0-9]+" "7 hens, 12 eggs")
(regexp-match-exact? #rx"a+" "aaa")
;=> '("7" "12")
;=> #t
