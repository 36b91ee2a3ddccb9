;; Written by a model. The results are those of Racket 8.7.
;; long
#lang racket
(struct closure (x body env))
(define (ev e [env (hash)])
  (match e
    [(? number?) e]
    [(? symbol?) (hash-ref env e (λ () (error 'ev "unbound: ~a" e)))]
    [`(let ([,xs ,es] ...) ,b) (ev b (for/fold ([r env]) ([x xs] [v es]) (hash-set r x (ev v env))))]
    [`(fn ,x ,b) (closure x b env)]
    [(list (and op (or '+ '*)) as ...) (apply (if (eq? op '+) + *) (map (curryr ev env) as))]
    [(list f a) (match-let ([(closure x b r) (ev f env)]) (ev b (hash-set r x (ev a env))))]))
(ev '(let ([a 2] [d (fn x (+ x x))]) (d (* a 5 2))))
(ev '(fn x x))
(with-handlers ([exn:fail? exn-message]) (ev '(+ 1 q)))
;=> 40
;=> #<closure>
;=> "ev: unbound: q"
