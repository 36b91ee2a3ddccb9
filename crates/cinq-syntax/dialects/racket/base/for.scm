;; The members of the `for` family, which loops.scm implements.

;; (for (clause …) body …)
(define-syntax-rule (for (clause ...) form more ...)
  (%each #f (clause ...) form more ...))

;; (for* (clause …) body …)
(define-syntax-rule (for* (clause ...) form more ...)
  (%each #t (clause ...) form more ...))

;; (for/list (clause …) body …)
(define-syntax-rule (for/list (clause ...) form more ...)
  (%list #f (clause ...) form more ...))

;; (for*/list (clause …) body …)
(define-syntax-rule (for*/list (clause ...) form more ...)
  (%list #t (clause ...) form more ...))

;; (for/sum (clause …) body …)
(define-syntax-rule (for/sum (clause ...) form more ...)
  (%total #f + 0 (clause ...) form more ...))

;; (for*/sum (clause …) body …)
(define-syntax-rule (for*/sum (clause ...) form more ...)
  (%total #t + 0 (clause ...) form more ...))

;; (for/product (clause …) body …)
(define-syntax-rule (for/product (clause ...) form more ...)
  (%total #f * 1 (clause ...) form more ...))

;; (for*/product (clause …) body …)
(define-syntax-rule (for*/product (clause ...) form more ...)
  (%total #t * 1 (clause ...) form more ...))

;; (for/and (clause …) body …)
(define-syntax-rule (for/and (clause ...) form more ...)
  (%and #f (clause ...) form more ...))

;; (for*/and (clause …) body …)
(define-syntax-rule (for*/and (clause ...) form more ...)
  (%and #t (clause ...) form more ...))

;; (for/or (clause …) body …)
(define-syntax-rule (for/or (clause ...) form more ...)
  (%or #f (clause ...) form more ...))

;; (for*/or (clause …) body …)
(define-syntax-rule (for*/or (clause ...) form more ...)
  (%or #t (clause ...) form more ...))

;; (for/first (clause …) body …)
(define-syntax-rule (for/first (clause ...) form more ...)
  (%pick #f #t (clause ...) form more ...))

;; (for*/first (clause …) body …)
(define-syntax-rule (for*/first (clause ...) form more ...)
  (%pick #t #t (clause ...) form more ...))

;; (for/last (clause …) body …)
(define-syntax-rule (for/last (clause ...) form more ...)
  (%pick #f #f (clause ...) form more ...))

;; (for*/last (clause …) body …)
(define-syntax-rule (for*/last (clause ...) form more ...)
  (%pick #t #f (clause ...) form more ...))

;; (for/hash (clause …) body …)
(define-syntax-rule (for/hash (clause ...) form more ...)
  (%table #f hash (clause ...) form more ...))

;; (for*/hash (clause …) body …)
(define-syntax-rule (for*/hash (clause ...) form more ...)
  (%table #t hash (clause ...) form more ...))

;; (for/hasheq (clause …) body …)
(define-syntax-rule (for/hasheq (clause ...) form more ...)
  (%table #f hasheq (clause ...) form more ...))

;; (for*/hasheq (clause …) body …)
(define-syntax-rule (for*/hasheq (clause ...) form more ...)
  (%table #t hasheq (clause ...) form more ...))

;; (for/hasheqv (clause …) body …)
(define-syntax-rule (for/hasheqv (clause ...) form more ...)
  (%table #f hasheqv (clause ...) form more ...))

;; (for*/hasheqv (clause …) body …)
(define-syntax-rule (for*/hasheqv (clause ...) form more ...)
  (%table #t hasheqv (clause ...) form more ...))

;; (for/vector (clause …) body …)
(define-syntax-rule (for/vector part more ...)
  (%vector #f part more ...))

;; (for*/vector (clause …) body …)
(define-syntax-rule (for*/vector part more ...)
  (%vector #t part more ...))

;; (for/fold ((accumulator value) …) (clause …) body …)
(define-syntax-rule (for/fold (accumulator ...) (clause ...) form more ...)
  (%folding #f (accumulator ...) (clause ...) form more ...))

;; (for*/fold ((accumulator value) …) (clause …) body …)
(define-syntax-rule (for*/fold (accumulator ...) (clause ...) form more ...)
  (%folding #t (accumulator ...) (clause ...) form more ...))

;; (for/foldr ((accumulator value) …) (clause …) body …)
(define-syntax-rule (for/foldr (accumulator ...) (clause ...) form more ...)
  (%right #f (accumulator ...) (clause ...) form more ...))

;; (for*/foldr ((accumulator value) …) (clause …) body …)
(define-syntax-rule (for*/foldr (accumulator ...) (clause ...) form more ...)
  (%right #t (accumulator ...) (clause ...) form more ...))

;; (for/lists (name …) (clause …) body …)
(define-syntax-rule (for/lists (accumulator ...) (clause ...) form more ...)
  (%lists #f (accumulator ...) (clause ...) form more ...))

;; (for*/lists (name …) (clause …) body …)
(define-syntax-rule (for*/lists (accumulator ...) (clause ...) form more ...)
  (%lists #t (accumulator ...) (clause ...) form more ...))
