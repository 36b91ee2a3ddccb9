;; Generators, number theory, and structures that print themselves. The results are those of Racket 8.7.
#lang racket
(define-syntax-rule (refused? e) (with-handlers ([exn:fail? (λ (_) #t)]) e #f))
(require racket/generator racket/struct math/base math/number-theory)
(define g (generator (a) (let ([b (yield a)]) (yield b 2) 'end)))
(list (generator-state g) (g 1) (generator-state g) (call-with-values (λ () (g 5)) list) (g) (g) (generator-state g))
;=> '(fresh 1 suspended (5 2) end end done)
(for/list ([x (in-generator (for ([i 3]) (yield (* i i))))]) x) ;=> '(0 1 4)
(let ([next (sequence->repeated-generator '(a b))]) (list (next) (next) (next))) ;=> '(a b a)
(for/list ([x (in-producer (sequence->generator "ab") (void))]) x) ;=> '(#\a #\b)
(refused? (yield 1))                                    ;=> #t
(sum '(1 2))                                            ;=> 3
(prime? 91)                                             ;=> #f
(factorize 360)                                         ;=> '((2 3) (3 2) (5 1))
(divisors 12)                                           ;=> '(1 2 3 4 6 12)
(nth-prime 5)                                           ;=> 13
(next-prime 7)                                          ;=> 11
(binomial 5 2)                                          ;=> 10
(binomial 2 5)                                          ;=> 0
(factorial 5)                                           ;=> 120
(fibonacci 10)                                          ;=> 55
(totient 12)                                            ;=> 4
(modular-expt 3 200 7)                                  ;=> 2
(modular-inverse 3 7)                                   ;=> 5
(struct coin (n) #:methods gen:custom-write [(define (write-proc c port mode) (fprintf port "<~a ~a>" mode (coin-n c)))])
(struct duo (a b) #:property prop:custom-write (make-constructor-style-printer (λ (d) 'duo) (λ (d) (list (duo-a d) (duo-b d)))))
(struct penny coin ())
(coin 1)                                                ;=> <0 1>
(list (coin 1) 'a)                                      ;=> '(<1 1> a)
(let ([c (penny 2)]) (format "~a ~s ~v ~a" c c c (list c (coin c))))
;=> "<#f 2> <#t 2> <0 2> (<#f 2> <#f <#f 2>>)"
(duo 'a "b")                                            ;=> (duo 'a "b")
(~a (duo 1 (coin 2)))                                   ;=> "#<duo: 1 <#f 2>>"
(~s (duo "a" 2))                                        ;=> "#<duo: \"a\" 2>"
