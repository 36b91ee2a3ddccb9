;; Symbols count as memory too.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(let grow ((name 'a)) (grow (symbol-append name name)))
