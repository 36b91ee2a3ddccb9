;; Imported names count as memory.
;; options: --max-memory 2M
;; error: memory would pass its limit
;; long
(do ((i 0 (+ i 1))) ((= i 500))
  (environment `(prefix (scheme base) ,(string->symbol (number->string i)))))
