;; Written by a model. The results are those of Racket 8.7.
;; long
#lang racket
(module table racket
  (provide (contract-out [put (-> symbol? (listof symbol?) procedure? void?)]) get)
  (define t (make-hash))
  (define (put op tags f) (hash-set! t (cons op tags) f))
  (define (get op tags) (hash-ref t (cons op tags) #f)))
(require 'table)
(define (generic op . args)
  (cond [(get op (map car args)) => (λ (f) (apply f (map cdr args)))]
        [else (error "no method:" op (map car args))]))
(put 'add '(m m) (λ (a b) (cons 'm (+ a b))))
(put 'add '(m ft) (λ (a b) (cons 'm (+ a (* b 0.3048)))))
(module+ main
  (generic 'add '(m . 1) '(ft . 10))
  (with-handlers ([exn:fail? (compose displayln exn-message)]) (generic 'add '(ft . 1) '(m . 1))))
;=> '(m . 4.048)
;=> no method: 'add '(ft m)
