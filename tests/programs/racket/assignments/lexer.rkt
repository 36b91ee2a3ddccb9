;; Written by a model. The results are those of Racket 8.7.
;; long
#lang racket
(struct tok (kind text) #:transparent)
(define (lex s)
  (match (string-trim s #:right? #f)
    ["" '()]
    [(pregexp #px"^(\\d+(?:\\.\\d+)?)(.*)" (list _ n r)) (cons (tok 'num (string->number n)) (lex r))]
    [(regexp #rx"^([a-z]+)(.*)" (list _ (app string->symbol x) r)) (cons (tok 'id x) (lex r))]
    [s (cons (tok 'op (string-ref s 0)) (lex (substring s 1)))]))
(lex "x = 2.50*(y+1)")
(for-each displayln (lex "a<1"))
(write (lex "b;"))
;=> (list (tok 'id 'x) (tok 'op #\=) (tok 'num 2.5) (tok 'op #\*) (tok 'op #\() (tok 'id 'y) (tok 'op #\+) (tok 'num 1) (tok 'op #\)))
;=> #(struct:tok id a)
;=> #(struct:tok op <)
;=> #(struct:tok num 1)
;=> (#(struct:tok id b) #(struct:tok op #\;))
