;; A definition for include-ci.
(DEFINE (Halve N) (/ n 2))
