;; A list of numbers is measured before it is made.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(iota 100000000000)
