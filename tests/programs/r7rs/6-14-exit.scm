;; exit runs the outstanding after thunks, and no handler sees it.
(import (scheme base) (scheme process-context) (scheme write))

(guard (e (#t (display "caught\n")))
  (dynamic-wind (lambda () (display "in\n")) exit (lambda () (display "out\n")))) ;=> in
                                                                                  ;=> out
(display "not reached\n")
