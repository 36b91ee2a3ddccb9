;; A datum is not parsed further than it could be kept.
;; options: --max-memory 2M
;; error: memory would pass its limit
;; long
(read (open-input-string (make-string 200000 #\')))
