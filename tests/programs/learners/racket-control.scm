;; with-handlers, the messages of error, let/cc and thunk.
#lang racket
(define (message-of action) (with-handlers ([exn:fail? exn-message]) (action)))
(message-of (thunk (error "Out of range:" 5 "five")))   ;=> "Out of range: 5 \"five\""
(message-of (thunk (error "Unknown request" 'withdraw '(1 2))))
;=> "Unknown request 'withdraw '(1 2)"
(message-of (thunk (error 'deposit "cannot add ~a to ~s" "coins" "purse")))
;=> "deposit: cannot add coins to \"purse\""
(message-of (thunk (error 'deposit "closed")))          ;=> "deposit: closed"
(string? (message-of (thunk (car '()))))                ;=> #t
(with-handlers ([string? string-length] [symbol? list]) (+ 1 (raise 'up))) ;=> '(up)
(with-handlers ([number? add1]) (with-handlers ([exn:fail? exn-message]) (raise 1))) ;=> 2
(with-handlers ([(λ (e) #t) exn:fail?]) (/ 1 0))        ;=> #t
(with-handlers () (define a 1) a)                       ;=> 1
(+ 1 (let/cc leave (leave 2) 100))                      ;=> 3
(define (named x) x)
(map object-name (list named car))                      ;=> '(named car)
(list (void? (void 1 2)) (eq? (gensym) (gensym 'g)))    ;=> '(#t #f)
