;; Eighty pairs spell a tree of 2^80 empty lists.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(flatten (do ((n 0 (+ n 1)) (tree '() (cons tree tree))) ((= n 80) tree)))
