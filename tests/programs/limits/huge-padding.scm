;; Padding is measured before it is made.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(string-pad-left "" 100000000000)
