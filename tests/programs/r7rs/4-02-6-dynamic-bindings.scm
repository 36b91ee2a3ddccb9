;; make-parameter and parameterize.
(import (scheme base) (scheme write))

(define indent (make-parameter 1 (lambda (n) (* n 2))))
(define title (make-parameter "none"))
(define (both) (list (indent) (title)))
(both)                                                  ;=> (2 "none")
(parameterize ((indent 5) (title "a")) (both))          ;=> (10 "a")
(both)                                                  ;=> (2 "none")
(parameterize ((indent 5)) (parameterize ((indent (indent)) (title (indent))) (both))) ;=> (20 10)
(parameterize () (define local 3) local)                ;=> 3
((parameterize ((title "gone")) (lambda () (title))))   ;=> "none"
(parameterize (((if #t title indent) 'computed)) (title)) ;=> computed
(call-with-values (lambda () (parameterize ((title 1)) (values (title) 2))) list) ;=> (1 2)
(define conversions 0)
(define counted (make-parameter 0 (lambda (x) (set! conversions (+ conversions 1)) x)))
(parameterize ((counted 1)) (counted) (counted))        ;=> 1
conversions                                             ;=> 2
(let ((port (open-output-string)))
  (parameterize ((current-output-port port)) (write 'caught) (newline))
  (get-output-string port))                             ;=> "caught\n"
(parameterize ((current-input-port (open-input-string "fed"))) (read-line)) ;=> "fed"
(let ((port (open-output-string)))
  (parameterize ((current-error-port port)) (eq? port (current-error-port)))) ;=> #t
