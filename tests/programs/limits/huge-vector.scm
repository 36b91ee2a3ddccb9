;; A vector is measured before it is made.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(make-vector 100000000000)
