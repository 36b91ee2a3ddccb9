;; Keyword and optional arguments, and what procedures accept. The results are those of Racket 8.7.
#lang racket
(define-syntax-rule (refused? e) (with-handlers ([exn:fail? (λ (_) #t)]) e #f))
(define (f a [b (* a 2)] #:k [k (+ b 1)] #:r r . more) (list a b k r more))
(f 1 #:r 0)                                             ;=> '(1 2 3 0 ())
(f #:r 0 1 5 #:k 2 7 8)                                 ;=> '(1 5 2 0 (7 8))
(refused? (f 1))                                        ;=> #t
(refused? (f 1 #:r 0 #:z 1))                            ;=> #t
(refused? ((λ xs xs) #:a 1))                            ;=> #t
(refused? (list 1 #:a 2))                               ;=> #t
(apply f '(1 2) #:r 3)                                  ;=> '(1 2 3 3 ())
(keyword-apply f '(#:k #:r) '(1 2) 3 '(4))              ;=> '(3 4 1 2 ())
((make-keyword-procedure (λ (ks vs . r) (list ks vs r))) 1 #:b 2 #:a 3) ;=> '((#:a #:b) (3 2) (1))
(procedure-keywords f)
;=> '(#:r)
;=> '(#:k #:r)
(procedure-arity f)                                     ;=> (arity-at-least 1)
(procedure-arity (λ (a [b 1]) a))                       ;=> '(1 2)
(procedure-arity (case-lambda [(a) 1] [(a b c . d) 1])) ;=> (list 1 (arity-at-least 3))
(procedure-arity-includes? car 2)                       ;=> #f
(with-handlers ([exn:fail:contract:arity? (λ (e) 'arity)]) ((λ (a [b 1]) a) 1 2 3)) ;=> 'arity
(keyword? '#:a)                                         ;=> #t
(keyword->string '#:a)                                  ;=> "a"
(string->keyword "b")                                   ;=> '#:b
(curry + 1)                                             ;=> #<procedure:curried:+>
(compose add1 add1)                                     ;=> #<procedure:composed>
(const 1)                                               ;=> #<procedure:const>
((curry list) 1)                                        ;=> #<procedure:curried:list>
(curry add1 1)                                          ;=> 2
((curry + 1) 2)                                         ;=> 3
(((curry cons) 1) 2)                                    ;=> '(1 . 2)
((curryr - 1) 5)                                        ;=> 4
((compose list (λ (x) (values x x))) 1)                 ;=> '(1 1)
((curry sort #:key car) '((2) (1)) <)                   ;=> '((1) (2))
