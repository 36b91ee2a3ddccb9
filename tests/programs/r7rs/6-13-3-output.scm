;; write, display and the other output procedures.
(import (scheme base) (scheme write))

(define (text writer item . range)
  (let ((port (open-output-string)))
    (apply writer item port range)
    (get-output-string port)))
(map (lambda (writer) (text writer '("a" #\b #(1.5) . c))) (list display write write-simple))
;=> ("(a b #(1.5) . c)" "(\"a\" #\\b #(1.5) . c)" "(\"a\" #\\b #(1.5) . c)")
(text display '|a b|)                                   ;=> "a b"
(text write ''a)                                        ;=> "(quote a)"
(define shared (let ((x (list 1))) (list x x)))
(map (lambda (writer) (text writer shared)) (list write write-simple write-shared))
;=> ("((1) (1))" "((1) (1))" "(#0=(1) #0#)")
(let ((tail (list 2))) (text write-shared (list (cons 1 tail) tail))) ;=> "((1 . #0=(2)) #0#)"
(let ((a (list 1)) (b (vector 2))) (text write-shared (list a b b a)))
;=> "(#0=(1) #1=#(2) #1# #0#)"
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(list (text write ring) (text write-shared ring))       ;=> ("#0=(1 2 . #0#)" "#0=(1 2 . #0#)")
(string? (text display ring))                           ;=> #t
(list (text write-char #\λ) (text write-string "a\"c")) ;=> ("λ" "a\"c")
(list (text write-string "abcd" 1) (text write-string "aλcd" 1 3)) ;=> ("bcd" "λc")
(let ((port (open-output-string)))
  (write 1 port)
  (let ((early (get-output-string port)))
    (newline port)
    (flush-output-port port)
    (list early (get-output-string port))))             ;=> ("1" "1\n")
(let ((port (open-output-bytevector)))
  (write-u8 9 port)
  (write-bytevector #u8(1 2) port)
  (write-bytevector #u8(3 4) port 1)
  (write-bytevector #u8(5 6 7) port 1 2)
  (get-output-bytevector port))                         ;=> #u8(9 1 2 4 6)
(begin (write "a") (write-char #\-) (display "b") (write-string "c") (newline)) ;=> "a"-bc
(flush-output-port)
