;; Frames count as memory even when nothing else grows.
;; options: --max-memory 2M
;; error: memory would pass its limit
;; long
(define (sink n) (+ 1 (sink n)))
(sink 0)
