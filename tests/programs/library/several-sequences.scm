;; Each number of sequences, with the shortest deciding the length.
(map list '(1 2) '(a b c) '(x y z))                    ;=> ((1 a x) (2 b y))
(map list '(1 2) '(a b) '())                           ;=> ()
(map list '(1 2) '(a b) '(x y) (circular-list 0))      ;=> ((1 a x 0) (2 b y 0))
(define (seen walk . sequences)
  (define calls '())
  (apply walk (lambda items (set! calls (cons items calls))) sequences)
  (reverse calls))
(seen for-each '(1 2 3) '(a b))                        ;=> ((1 a) (2 b))
(seen for-each (circular-list 1) '(a b))               ;=> ((1 a) (1 b))
(seen map '(1 2) '(a b) '(x y))                        ;=> ((1 a x) (2 b y))
(seen vector-map #(1 2 3) #(a b))                      ;=> ((1 a) (2 b))
(vector-map - #())                                     ;=> #()
(vector-map list #(1 2) #(a b c) #(x y))               ;=> #((1 a x) (2 b y))
(define (complaint thunk) (guard (e (#t (condition/report-string e))) (thunk)))
(complaint (lambda () (for-each list '(1 2) '(a . b)))) ;=> "for-each: expected a list, but got b"
(complaint (lambda () (map list '() '(a) 7)))          ;=> "map: expected a list, but got 7"

;; What the procedure stores ahead of itself does not change what it is given.
(define v (vector 1 2 3))
(vector-map (lambda (x) (vector-fill! v 0) x) v)       ;=> #(1 2 3)
(define s (string-copy "ab"))
(string-for-each (lambda (c) (string-fill! s #\z) (write c)) s)
(newline)                                              ;=> #\a#\b
