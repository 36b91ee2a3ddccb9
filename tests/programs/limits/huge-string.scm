;; So large a size is not even a machine word.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(make-string (expt 10 30) #\a)
