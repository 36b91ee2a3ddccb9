;; emergency-exit skips the after thunks.
(import (scheme base) (scheme process-context) (scheme write))

(dynamic-wind (lambda () (display "in\n"))              ;=> in
              (lambda () (emergency-exit #t))
              (lambda () (display "out\n")))
(display "not reached\n")
