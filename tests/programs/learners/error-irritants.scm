;; An uncaught error shows its message and writes its irritants.
;; error: No such account: savings "joint" (1 2)
(display "before\n")                                    ;=> before
(error "No such account:" 'savings "joint" '(1 2))
(display "after\n")
