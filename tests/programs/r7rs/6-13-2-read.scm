;; read: every kind of datum, and malformed text.
(import (scheme base) (scheme read))

(define (parse text) (read (open-input-string text)))
(parse "(a \"b\" #\\c 1/2 #(d) #u8(1) #true . e)")      ;=> (a "b" #\c 1/2 #(d) #u8(1) #t . e)
(parse "'(a ,b ,@c)")                              ;=> (quote (a (unquote b) (unquote-splicing c)))
(map parse '("#; a b" "#| #| |# |# c" "; x\nd" "(e #;f . #;g h #;i)" "#;#;a b c"))
;=> (b c d (e . h) c)
(map parse '("#!fold-case AbC" "#!fold-case #!no-fold-case AbC" "|a\\x41;|")) ;=> (abc AbC aA)
(let ((p (open-input-string "#!fold-case A B"))) (read p) (read p)) ;=> b
(map parse '("\"a\\  \n  b\"" "\"a\\\r\n\tb\"" "\"a\\\n\n b\"")) ;=> ("ab" "ab" "a\n b")
(let ((p (open-input-string "#t(1)"))) (let* ((a (read p)) (b (read p))) (list a b))) ;=> (#t (1))
(map (lambda (text) (eof-object? (parse text))) '("" "  " "; c" "#|c|#" "#;c"))
;=> (#t #t #t #t #t)
(parse "#0=(a b . #0#)")                                ;=> #0=(a b . #0#)
(let ((x (parse "(#5=(a) #6=#(#5# #6#))"))) (eq? (car x) (vector-ref (cadr x) 0))) ;=> #t
(define (malformed? text) (guard (e (#t (read-error? e))) (parse text) #f))
(map malformed? '("(a" "#(a" "\"a" "|a" "#|a" "'" "#;" "(a ." "#u8(1"))
;=> (#t #t #t #t #t #t #t #t #t)
(map malformed? '(")" "(. a)" "(a .)" "(a . b c)" "#(a . b)" "(a #;)")) ;=> (#t #t #t #t #t #t)
(map malformed? '("(#;a . b)" "(a . #;b)" "(a #;. b)" "(#;a #;b . c)")) ;=> (#t #t #t #t)
(map malformed? '("#\\nonsense" "#u8(256)" "#u8(a)" "#3#" "\"\\xD800;\"")) ;=> (#t #t #t #t #t)
