;; A string that doubles soon meets the limit.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(let grow ((text "ab")) (grow (string-append text text)))
