;; Every kind of pattern, and the family of `match`. The results are those of Racket 8.7.
;; long
#lang racket
(struct point (x y) #:transparent)
(struct point3 point (z) #:transparent)
(struct cell (v) #:mutable)
(match '(1 2 3) [(list a b c) (+ a b c)])               ;=> 6
(match '(1 2 3) [(list a b ...) b])                     ;=> '(2 3)
(match '(1 2 3 4) [(list a ... b c) (list a b c)])      ;=> '((1 2) 3 4)
(match '(1 2 5 3 5 4) [(list a ... 5 b ...) (list a b)]) ;=> '((1 2 5 3) (4))
(match '((a 1) (b 2)) [(list (list k v) ...) (list k v)]) ;=> '((a b) (1 2))
(match '((a 1 2) (b)) [(list (list k v ...) ...) (list k v)]) ;=> '((a b) ((1 2) ()))
(match '(1) [(list a ..2) 'two] [(list a ..1) 'one])    ;=> 'one
(match '(1 2 . 3) [(list-rest a b c) (list a b c)])     ;=> '(1 2 3)
(match '(1 1) [(list a a) 'same] [_ 'different])        ;=> 'same
(match '(1 2) [(list a a) 'same] [_ 'different])        ;=> 'different
(match '(let ([x 1] [y 2]) body) [`(let ([,n ,v] ...) ,b) (list n v b)]) ;=> '((x y) (1 2) body)
(match '(f 1 2) [`(,f . ,args) args])                   ;=> '(1 2)
(match '(f 1 2) [`(f ,@args) args])                     ;=> '(1 2)
(match '(f 1 2 z) [`(f ,@(list a b) z) (list a b)])     ;=> '(1 2)
(match '(quote x) [`(quote ,d) d])                      ;=> 'x
(match '(quote x) [`',d d])                             ;=> 'x
(match #(1 2 3) [(vector a b ...) (list a b)])          ;=> '(1 (2 3))
(match #(1 2) [`#(,a ,b) (list a b)])                   ;=> '(1 2)
(match (point3 1 2 3) [(point a b) (list a b)])         ;=> '(1 2)
(match (point 1 2) [(point3 a b c) c] [(struct point (a b)) b]) ;=> 2
(match (point 1 2) [(struct* point ([y b])) b])         ;=> 2
(match (cell 1) [(cell (and n (? odd?))) n])            ;=> 1
(match 5 [(or 1 2) 'low] [(not 5) 'other] [_ 'five])    ;=> 'five
(match '(2 . 1) [(or (list a b) (cons b a)) (list a b)]) ;=> '(1 2)
(match "abc" [(app string-length 3) 'three])            ;=> 'three
(match 7 [(app (λ (n) (quotient/remainder n 2)) q r) (list q r)]) ;=> '(3 1)
(match "k=v" [(regexp #rx"(.)=(.)" (list _ k v)) (list k v)]) ;=> '("k" "v")
(match "12" [(pregexp "^\\d+$") 'digits])               ;=> 'digits
(match (hash 'a 1 'b 2) [(hash-table ('a x)) x])        ;=> 1
(match (hash 'a 1) [(hash-table (k v)) (list k v)])     ;=> '(a 1)
(match (hash 'a 1) [(hash-table (k v) ...) (list k v)]) ;=> '((a) (1))
(match '(3 1 2) [(list-no-order 1 2 x) x])              ;=> 3
(match '(3 1 2) [(list-no-order 2 x ...) x])            ;=> '(3 1)
(match (box 1) [(box x) x])                             ;=> 1
(let ([y 2]) (match 2 [(== y) 'y] [_ 'no]))             ;=> 'y
(match 4 [n #:when (odd? n) 'odd] [n (define m (* n 2)) m]) ;=> 8
(match 4 [n (=> skip) (if (even? n) (skip) 'odd)] [_ 'skipped]) ;=> 'skipped
(match* (1 "a") [(1 "b") 'no] [(n s) (list n s)])       ;=> '(1 "a")
((match-lambda [(cons a _) a]) '(1))                    ;=> 1
((match-lambda* [(list a b) b]) 1 2)                    ;=> 2
((match-lambda** [(1 b) b] [(a b) (list a b)]) 3 2)     ;=> '(3 2)
(match-let ([(list a b) '(1 2)] [(point x _) (point 3 4)]) (list a b x)) ;=> '(1 2 3)
(match-let* ([(list a b) '(1 2)] [c (+ a b)]) c)        ;=> 3
(match-let loop ([(cons a r) '(1 2 3)] [s 0]) (if (null? r) (+ s a) (loop r (+ s a)))) ;=> 6
(match-let-values ([((list a) b) (values '(1) 2)]) (list a b)) ;=> '(1 2)
(match/values (values 1 2) [(a b) (list b a)])          ;=> '(2 1)
(match-define (list p (point q r)) (list 1 (point 2 3)))
(list p q r)                                            ;=> '(1 2 3)
(define/match (fact n [acc 1]) [(0 _) acc] [(_ _) (fact (- n 1) (* n acc))])
(fact 5)                                                ;=> 120
(define/match ((curried a) b #:k [k 0] . more) [(a b k more) (list a b k more)])
((curried 1) 2 3 #:k 9)                                 ;=> '(1 2 9 (3))
(with-handlers ([exn:misc:match? exn-message]) (match '(1 a) [1 2])) ;=> "match: no matching clause for '(1 a)"
(with-handlers ([exn:misc:match? exn-message]) (match* (1 2) [(3 4) 2]))
;=> "match*: no matching clause for '(1 2)"
(match #\a [#\a 1.5])                                   ;=> 1.5
(match '() ['() 'empty])                                ;=> 'empty
(match '#:k ['#:k 'keyword])                            ;=> 'keyword
(match 1 [else 'anything])                              ;=> 'anything
(match (mcons 1 2) [(mcons a b) b])                     ;=> 2
(with-handlers ([exn:fail? (match-lambda [(exn:fail:contract _ _) 'no] [(exn:fail m _) m])]) (error "boom"))
;=> "boom"
