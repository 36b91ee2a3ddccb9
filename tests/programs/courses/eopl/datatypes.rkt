#lang eopl
;; Datatypes: their checks, their printing, and the predicates that go with them.
(require (only-in racket with-handlers exn-message))
(define-syntax show
  (syntax-rules ()
    ((_ e ...) (begin (eopl:printf "~s~%" (with-handlers ((always? exn-message)) e)) ...))))
(define-datatype thunk thunk? (later (size number?) (tags (list-of symbol?)) (next (maybe thunk?))) (now))
(define (size t) (cases thunk t (now () 0) (later (n tags next) (define more (if next (size next) 0)) (+ n more))))
'top-level-values-are-not-printed
(show (later 1 '(a) (now)) (size (later 1 '() (later 2 '() #f))) (equal? (now) (now)) (thunk? 5) later
      (later 'q '() #f) (later 1 '(a "b") #f) (size '(1 "x")) (cases thunk (now) (else 'other))
      ((list-of number? symbol?) '(1 a)) ((list-of number?) '(1 . 2)) (eopl:error 'f "~s and ~a" "a" "b"))
(eopl:pretty-print (list (now) 'a))
(parameterize ((print-struct #f)) (show (now)))
(define (twice n) (if (zero? n) (now) (later n '() (twice (- n 1)))))
(trace twice)
(twice 1)
;=> #(struct:later 1 (a) #(struct:now))
;=> 3
;=> #t
;=> #f
;=> #<procedure:later>
;=> "later: bad value for size field: q"
;=> "later: bad value for tags field: (a \"b\")"
;=> "cases: not a thunk: (1 \"x\")"
;=> other
;=> #t
;=> #f
;=> "f: \"a\" and b"
;=> (#(struct:now) a)
;=> #<now>
;=> >(twice 1)
;=> > (twice 0)
;=> < #(struct:now)
;=> <#(struct:later 1 () #(struct:now))
