;; Written by a model. The results are those of Racket 8.7.
;; long
#lang racket
(struct account (owner [balance #:mutable]) #:transparent)
(struct exn:overdrawn exn:fail (by))
(define/contract (take! a amt #:fee [fee 0])
  (->* (account? (and/c real? positive?)) (#:fee real?) real?)
  (define left (- (account-balance a) amt fee))
  (when (negative? left) (raise (exn:overdrawn "too much" (current-continuation-marks) (- left))))
  (set-account-balance! a left)
  left)
(define a (account "Ines" 50))
(for/list ([x '(10 -3 100 ten 4.5)])
  (with-handlers ([exn:overdrawn? exn:overdrawn-by] [exn:fail:contract? (const 'refused)])
    (take! a x #:fee 1)))
a
;=> '(39 refused 62 refused 33.5)
;=> (account "Ines" 33.5)
