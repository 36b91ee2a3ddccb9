;; An unbound name is an error once it is reached.
;; error: helper-to-write
;; at: 4:23
(define (not-done x) (helper-to-write x))
'loaded                                                 ;=> loaded
(not-done 1)
