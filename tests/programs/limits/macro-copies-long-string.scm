;; A long literal weighs more than a short one, since each copy of it reaches the heap.
;; error: macro expansion has grown past
;; long
(define-syntax twice
  (syntax-rules ()
    ((_ () item) 'item)
    ((_ (_ . levels) item) (twice levels (item item)))))
(eval `(twice ,(iota 16) ,(make-string 1000 #\a)) (interaction-environment))
