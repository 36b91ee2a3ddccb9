;; A fault inside a procedure written in Scheme names the procedure that the program called.
(define-syntax complaint
  (syntax-rules () ((_ call) (guard (e (#t (display (condition/report-string e)) (newline))) call))))
(complaint (map - 5))                     ;=> map: expected a list, but got 5
(complaint (map + '(1 2) '(1 . 2)))       ;=> map: expected a list, but got (1 . 2)
(complaint (map + '(1) '(2) 'c))          ;=> map: expected a list, but got c
(complaint (for-each '(1) car))           ;=> for-each: expected a list, but got #<procedure car>
(complaint (fold-right + 0 "abc"))        ;=> fold-right: expected a list, but got "abc"
(complaint (reduce + 0 7))                ;=> reduce: expected a list, but got 7
(complaint (vector-map - '(1)))           ;=> vector-map: expected a vector, but got (1)
(complaint (string-map char->integer "a")) ;=> string-map: expected a character, but got 97
(complaint (sort < '(2 1)))               ;=> sort: expected a list, but got #<procedure <>
(complaint (assoc 1 '(2) =))              ;=> assoc: expected a pair, but got 2
(complaint (dynamic-wind list 1 list))    ;=> dynamic-wind: expected a procedure, but got 1
(complaint (parameterize ((car 1)) 2))
;=> parameterize: expected a parameter, but got #<procedure car>
(complaint (make-parameter 1 - 3))        ;=> make-parameter: too many arguments, starting at 3
(complaint (stream-ref (stream 1 2) 2))   ;=> stream-ref: the stream has too few items
(complaint (stream-map - 4))              ;=> stream-map: expected a stream, but got 4
(complaint (hash-ref (make-hash) 'k))     ;=> hash-ref: the table has no such key: k
(complaint (format "~a ~a" 1))   ;=> format: too few arguments for the format string "~a ~a"
(complaint (display 1 2))                 ;=> display: expected a textual output port, but got 2
(complaint (error 'pay "short by" 3))     ;=> pay: short by 3
(complaint (error 'pay: "short by ~a" 3)) ;=> pay: short by 3
(complaint (error 'pay 3 "coins"))        ;=> pay 3 "coins"
(complaint (with-exception-handler list (lambda () (with-exception-handler list (lambda () (car 1))))))
;=> an exception handler returned from a raise that cannot continue: car: expected a pair, but got 1
