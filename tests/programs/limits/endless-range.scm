;; A range whose step is zero never reaches its end.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(range 0 1 0)
