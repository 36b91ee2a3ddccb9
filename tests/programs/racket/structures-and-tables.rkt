;; Structures, exceptions, parameters and collections. The results are those of Racket 8.7.
;; long
#lang racket
(define-syntax-rule (refused? e) (with-handlers ([exn:fail? (λ (_) #t)]) e #f))
(struct a (x) #:guard (λ (x name) (if (< x 0) (error name "negative") (* x 2))) #:transparent)
(struct b a (y [z #:mutable]) #:transparent)
(b 1 2 3)                                               ;=> (b 2 2 3)
(a? (b 1 2 3))                                          ;=> #t
(b? (a 1))                                              ;=> #f
(a-x (b 4 5 6))                                         ;=> 8
(with-handlers ([exn:fail? exn-message]) (b -1 0 0))    ;=> "b: negative"
(struct-copy b (b 1 2 3) [y 9] [x #:parent a 5])        ;=> (b 10 9 3)
(struct o (x))
(struct t o (y) #:transparent)
(t 1 2)                                                 ;=> (t ... 2)
(equal? (t 1 2) (t 1 2))                                ;=> #f
(equal? (o 1) (o 1))                                    ;=> #f
(struct? (o 1))                                         ;=> #f
(struct->vector (a 1))                                  ;=> '#(struct:a 2)
(struct pf (x) #:prefab)
(list (pf '(1)) (equal? (pf 1) (pf 1)))                 ;=> '(#s(pf (1)) #t)
(struct adder (n) #:property prop:procedure (λ (self m) (+ m (adder-n self))))
((adder 1) 2)                                           ;=> 3
(procedure? (adder 1))                                  ;=> #t
(map (adder 2) '(1 2))                                  ;=> '(3 4)
(procedure-arity (adder 1))                             ;=> 1
(adder 1)                                               ;=> #<procedure:adder>
(define-struct (kid o) (age))
(kid-age (make-kid 1 2))                                ;=> 2
(o-x (make-kid 1 2))                                    ;=> 1
(struct oops exn:fail (code))
(with-handlers ([oops? oops-code]) (raise (oops "m" (current-continuation-marks) 7))) ;=> 7
(with-handlers ([exn:fail? exn-message]) (raise (oops "m" (current-continuation-marks) 7))) ;=> "m"
(define-syntax-rule (says e ...) (list (with-handlers ([exn? exn-message]) e) ...))
(says (error 'foo) (error 'foo "a ~a" 1) (error "x:" "s" 'a '(1)) (/ 1 0) (modulo 1 0))
;=> '("error: foo" "foo: a 1" "x: \"s\" 'a '(1)" "/: division by zero" "modulo: division by zero")
(says (car 1) (+ 'a 1) (hash-ref (hash) 'a))
;=> '("car: contract violation\n  expected: pair?\n  given: 1" "+: contract violation\n  expected: number?\n  given: 'a" "hash-ref: no value found for key\n  key: 'a")
(says (string-append "a" 1) (5 1) (a-x 1) (length 5))
;=> '("string-append: contract violation\n  expected: string?\n  given: 1" "application: not a procedure;\n expected a procedure that can be applied to arguments\n  given: 5" "a-x: contract violation\n  expected: a?\n  given: 1" "length: contract violation\n  expected: list?\n  given: 5")
(says (says 1) (< 1 'a) (raise-user-error 'a "b ~a" 1))
;=> '((1) "<: contract violation\n  expected: real?\n  given: 'a" "a: b 1")
(says (raise-argument-error 'f "x?" 1) (raise-arguments-error 'f "bad" "a" 1 "b" "s"))
;=> '("f: contract violation\n  expected: x?\n  given: 1" "f: bad\n  a: 1\n  b: \"s\"")
(says (raise-argument-error 'f "x?" 1 'a 'b))
;=> '("f: contract violation\n  expected: x?\n  given: 'b\n  argument position: 2nd\n  other arguments...:\n   'a")
(says (first '()))                                      ;=> '("first: contract violation\n  expected: (and/c list? (not/c empty?))\n  given: '()")
(says (list-ref '(1) 3))                                ;=> '("list-ref: index too large for list\n  index: 3\n  in: '(1)")
(says (quotient 1 0) (remainder 1 0))                   ;=> '("quotient: division by zero" "remainder: division by zero")
(define p (make-parameter 1 add1))
(p)                                                     ;=> 1
(begin (p 5) (p))                                       ;=> 6
(parameterize ([p 10]) (p 20) (p))                      ;=> 21
(p)                                                     ;=> 6
(equal? (hash 1 2) (hash 1 2))                          ;=> #t
(equal? (hash) (make-hash))                             ;=> #f
(equal? (hash) (hasheq))                                ;=> #f
(equal? (make-hash '((a . 1))) (make-hash '((a . 1))))  ;=> #t
(hash-ref (hash (hash 1 2 3 4) 'found) (hash 3 4 1 2))  ;=> 'found
(refused? (hash-set! (hash) 1 2))                       ;=> #t
(refused? (hash-set (make-hash) 1 2))                   ;=> #t
'#hash((a . 1))                                         ;=> '#hash((a . 1))
#hasheq((b . (1)))                                      ;=> '#hasheq((b . (1)))
`#hash((c . ,(+ 1 2)))                                  ;=> '#hash((c . 3))
'#&1                                                    ;=> '#&1
(hash 'k (a 1))                                         ;=> (hash 'k (a 2))
(make-hasheqv)                                          ;=> '#hasheqv()
(hash-update (hash) 'a add1 0)                          ;=> '#hash((a . 1))
(hash-remove (hash 1 2) 1)                              ;=> '#hash()
(hash-set* (hash) 1 2)                                  ;=> '#hash((1 . 2))
(hash-copy (hash 1 2))                                  ;=> '#hash((1 . 2))
(immutable? (hash))                                     ;=> #t
(hash-map (hash 'b 1 'a 2 'c 0) cons #t)                ;=> '((a . 2) (b . 1) (c . 0))
(refused? (hash-update (hash) 'a add1))                 ;=> #t
(require racket/hash data/queue)
(hash-union (hash 1 2) (hash 1 3) #:combine +)          ;=> '#hash((1 . 5))
(set 3 1 2)                                             ;=> (set 1 2 3)
(set-union (set 1) (set 2))                             ;=> (set 1 2)
(set-intersect (set 1 2) (set 2))                       ;=> (set 2)
(subset? (set) (set 1))                                 ;=> #t
(equal? (set 1 2) (set 2 1))                            ;=> #t
(set-count (set (set 1 2) (set 2 1)))                   ;=> 1
(mutable-set 1)                                         ;=> (mutable-set 1)
(set-add '(1 2) 3)                                      ;=> '(3 1 2)
(set-union '(1 2) '(2 3))                               ;=> '(3 1 2)
(set-subtract '(1 2 3) '(2))                            ;=> '(3 1)
(set-intersect '(1 2 3) '(3 2))                         ;=> '(3 2)
(set-member? '(1) 1)                                    ;=> #t
(format "~a ~s" (set "a") (set "a"))                    ;=> "#<set: a> #<set: \"a\">"
(dict-set '((a . 1) (b . 2)) 'a 3)                      ;=> '((a . 3) (b . 2))
(dict-set '((a . 1)) 'c 3)                              ;=> '((a . 1) (c . 3))
(dict-ref #(a b) 1)                                     ;=> 'b
(dict-ref '() 1 'no)                                    ;=> 'no
(dict-update '((a . 1)) 'a add1)                        ;=> '((a . 2))
(dict-remove '((a . 1)) 'a)                             ;=> '()
(let ([q (make-queue)]) (enqueue! q 1) (enqueue! q 2) (enqueue-front! q 0) (list (dequeue! q) (queue->list q) (queue-length q) (for/list ([x q]) x) q))
;=> '(0 (1 2) 2 (1 2) #<queue>)
(cons (a 1) 2)                                          ;=> (cons (a 2) 2)
(list* 1 2 (a 1))                                       ;=> (list* 1 2 (a 2))
(box (a 1))                                             ;=> (box (a 2))
'(1 quote a)                                            ;=> '(1 . 'a)
#rx"a"                                                  ;=> #rx"a"
#"ab\n\0"                                               ;=> #"ab\n\0"
#\nul                                                   ;=> #\nul
#\u1                                                    ;=> #\u0001
"\e\1\x41"                                              ;=> "\e\u0001A"
'(1 . < . 2)                                            ;=> '(< 1 2)
1e20                                                    ;=> 1e+20
1.5e-7                                                  ;=> 1.5e-7
1e14                                                    ;=> 1e+14
123456789012300.                                        ;=> 123456789012300.0
0.0001                                                  ;=> 0.0001
+inf.0                                                  ;=> +inf.0
-0.0                                                    ;=> -0.0
(sqrt -4)                                               ;=> 0+2i
(make-rectangular 1 1)                                  ;=> 1+1i
