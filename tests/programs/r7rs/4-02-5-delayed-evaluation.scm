;; Promises: memoising, re-entry and delay-force.
(import (scheme base) (scheme lazy))

(define runs 0)
(define once (delay (begin (set! runs (+ runs 1)) 'value)))
runs                                                    ;=> 0
(list (force once) (force once))                        ;=> (value value)
runs                                                    ;=> 1
(map promise? (list once (make-promise 1) (delay-force once) 1 (lambda () 1))) ;=> (#t #t #t #f #f)
(force (make-promise 'ready))                           ;=> ready
(eq? once (make-promise once))                          ;=> #t
(promise? (force (delay (delay 1))))                    ;=> #t
(force (delay-force (delay-force (make-promise 3))))    ;=> 3
(define inner (delay (begin (set! runs (+ runs 10)) runs)))
(define outer (delay-force inner))
(let* ((a (force outer)) (b (force inner))) (list a b runs)) ;=> (11 11 11)
;; The first result to arrive is the one kept.
(define entered #f)
(define twice (delay (if entered 'inner (begin (set! entered #t) (force twice) 'outer))))
(list (force twice) (force twice))                      ;=> (inner inner)
;; A promise left by a raise is still unforced.
(define tries 0)
(define shaky (delay (begin (set! tries (+ tries 1)) (if (= tries 1) (raise 'no) tries))))
(guard (e (#t e)) (force shaky))                        ;=> no
(force shaky)                                           ;=> 2
(define (chain n) (if (= n 0) (delay 'end) (delay-force (chain (- n 1)))))
(force (chain 300))                                     ;=> end
(define unit (make-parameter 'metre))
(let ((p (parameterize ((unit 'inch)) (delay (unit))))) (parameterize ((unit 'mile)) (force p)))
;=> mile
