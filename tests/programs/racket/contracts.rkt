;; Contracts, and the first lines of their messages. The results are those of Racket 8.7.
;; long
#lang racket
(define/contract (h x) (-> integer? string?) x)
(define (first-lines e) (take (string-split (exn-message e) "\n") 5))
(with-handlers ([exn:fail:contract? first-lines]) (h "a"))
;=> '("h: contract violation" "  expected: integer?" "  given: \"a\"" "  in: the 1st argument of" "      (-> integer? string?)")
(with-handlers ([exn:fail:contract:blame? first-lines]) (h 1))
;=> '("h: broke its own contract" "  promised: string?" "  produced: 1" "  in: the range of" "      (-> integer? string?)")
(define/contract (g f xs #:k [k 1]) (->* ((-> number? number?) (listof (and/c number? positive?))) (#:k (between/c 0 5)) any) (map f xs))
(g add1 '(1) #:k 2)                                     ;=> '(2)
(with-handlers ([exn:fail? first-lines]) (g add1 '(-1)))
;=> '("g: contract violation" "  expected: positive?" "  given: -1" "  in: an and/c case of" "      an element of")
(with-handlers ([exn:fail? first-lines]) (g list '(1)))
;=> '("g: contract violation" "  expected: number?" "  given: '(1)" "  in: the range of" "      the 1st argument of")
(define/contract (o2 x) (-> (or/c 'a #f string?) (cons/c any/c any/c)) x)
h                                                       ;=> #<procedure:h>
(procedure-arity h)                                     ;=> 1
((or/c 1 2) 2)                                          ;=> #t
((listof symbol?) '(a))                                 ;=> #t
