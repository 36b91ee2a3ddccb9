;; A replacement can square the length of a string.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(define text (make-string 100000 #\a))
(string-replace text "a" text)
