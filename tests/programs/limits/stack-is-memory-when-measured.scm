;; Frames count as memory also when the program keeps looking at them.
;; options: --max-memory 2M --max-depth 200000
;; error: memory would pass its limit
;; long
(import (cinq control))
(define (sink n) (+ 1 2 3 4 5 6 (sink (stack-depth))))
(sink 0)
