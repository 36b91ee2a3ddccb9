;; What files written for MIT Scheme ask of the system.

;; Every option that there is, is built in.
(define (load-option name)
  (if #f #f))

;; The receiver gets the milliseconds of running, of collecting and in all.
(define (with-timings thunk receiver)
  (%expect 'with-timings 'procedure thunk receiver)
  (let* ((start (current-jiffy))
         (result (thunk))
         (elapsed (quotient (* 1000 (- (current-jiffy) start)) (jiffies-per-second))))
    (receiver elapsed 0 elapsed)
    result))

(define (warn message . irritants)
  (fresh-line)
  (printf ";Warning: ~a" message)
  (for-each (lambda (irritant) (printf " ~s" irritant)) irritants)
  (newline))
