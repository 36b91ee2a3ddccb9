;; read, write, equal? and the collector on data a million deep.
;; long
(define depth 1000000)
(define (nest wrap core) (do ((i 0 (+ i 1)) (x core (wrap x))) ((= i depth) x)))
(define (text writer x) (let ((p (open-output-string))) (writer x p) (get-output-string p)))
(define (parse string) (read (open-input-string string)))

(define lists (nest list 'x))
(equal? lists (nest list 'x))                           ;=> #t
(equal? lists (nest list 'y))                           ;=> #f
(string-length (text display lists))                    ;=> 2000001
(equal? lists (parse (text write lists)))               ;=> #t
(define vectors (nest vector 'x))
(equal? vectors (parse (text write-shared vectors)))    ;=> #t
(car (parse (string-append (make-string depth #\') "x"))) ;=> quote
(guard (e (#t (read-error? e))) (parse (make-string depth #\())) ;=> #t
(pair? (eval (list 'quote lists) (environment '(scheme base)))) ;=> #t
