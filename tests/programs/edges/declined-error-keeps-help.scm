;; An error that no guard takes is reported as if there had been no guard.
;; error: its parameters, on line 4, are (width height)
;; at: 5:32
(define (area width height) (* width height))
(guard (e ((string? e) 'text)) (area 1))
