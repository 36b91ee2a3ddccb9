;; The collector keeps million-long chains of closures, records and promises.
;; long
(define (nest wrap core) (do ((i 0 (+ i 1)) (x core (wrap x))) ((= i 1000000) x)))
(define-record-type link (make-link next) link? (next link-next))
((nest (lambda (f) (lambda () (+ 1 (f)))) (lambda () 0))) ;=> 1000000
(nest link-next (nest make-link 'end))                  ;=> end
(force (nest (lambda (p) (delay-force p)) (delay 'end))) ;=> end
