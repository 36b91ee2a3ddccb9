;; Symbols, and the ones that write puts between bars.
(import (scheme base) (scheme read) (scheme write))

(map symbol? (list 'a "a" '() #f #\a (string->symbol "1"))) ;=> (#t #f #f #f #f #t)
(list (symbol=? 'a 'a) (symbol=? 'a 'a 'a) (symbol=? 'a 'A) (symbol=? 'a 'a 'b)) ;=> (#t #t #f #f)
(list (symbol->string 'MixedCase) (eq? 'made (string->symbol "made"))) ;=> ("MixedCase" #t)
(let* ((text (string #\a)) (name (string->symbol text))) (string-set! text 0 #\b) name) ;=> a
(map string->symbol '("" "a b" "." "(" "a;b"))          ;=> (|| |a b| |.| |(| |a;b|)
(map string->symbol '("'a" ",a" "`a" "#a" "a|b"))       ;=> (|'a| |,a| |`a| |#a| |a\|b|)
(map string->symbol '("1" "-2" "+.5" "1/2" "1e3"))      ;=> (|1| |-2| |+.5| |1/2| |1e3|)
(map string->symbol '("+i" "-i" "+inf.0" "-nan.0"))     ;=> (|+i| |-i| |+inf.0| |-nan.0|)
(map string->symbol '("+" "-" "..." "->a" "a.b" "+a" "a1")) ;=> (+ - ... ->a a.b +a a1)
(define (survives-writing? text)
  (let ((port (open-output-string)))
    (write (string->symbol text) port)
    (eq? (string->symbol text) (read (open-input-string (get-output-string port))))))
(map survives-writing? '("a\\b" "a\nb" "\"" "\x0;" "λ" "Up" "[a]" "#t" "+NaN.0"))
;=> (#t #t #t #t #t #t #t #t #t)
