;; A name that lacks only its last character is the best guess.
;; error: did you mean `set!`?
(define x 1)
(set x 2)
