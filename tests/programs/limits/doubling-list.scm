;; A list that doubles soon meets the limit.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(let grow ((items '(a))) (grow (append items items)))
