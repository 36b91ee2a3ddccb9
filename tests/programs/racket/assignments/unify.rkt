;; Written by a model. The results are those of Racket 8.7.
;; long
#lang racket
(require rackunit rackunit/text-ui)
(struct tv (n) #:transparent)
(define (walk t s) (if (and (tv? t) (hash-has-key? s t)) (walk (hash-ref s t) s) t))
(define (unify a b s)
  (match* ((walk a s) (walk b s))
    [(x x) s]
    [((? tv? v) t) (hash-set s v t)]
    [(t (? tv? v)) (hash-set s v t)]
    [(`(,a -> ,b) `(,c -> ,d)) (unify b d (unify a c s))]
    [(x y) (error 'unify "~s is not ~s" x y)]))
(define-test-suite all
  (test-case "binds" (check-equal? (unify `(,(tv 1) -> int) `(bool -> ,(tv 2)) (hash)) (hash (tv 2) 'int (tv 1) 'bool)))
  (test-exn "clash" #rx"int is not bool" (λ () (unify 'int 'bool (hash)))))
(run-tests all)
(unify (tv 0) 'int (hash))
;=> 2 success(es) 0 failure(s) 0 error(s) 2 test(s) run
;=> 0
;=> (hash (tv 0) 'int)
