;; A fault that every guard declines is reported where it happened.
;; error: vector-ref: expected an index from 0 to 1, but got 2
;; at: 4:22
(define (third-of v) (vector-ref v 2))
(guard (e ((string? e) 'unused))
  (dynamic-wind list (lambda () (guard (e (#f 'unused)) (list (third-of #(a b))))) list))
