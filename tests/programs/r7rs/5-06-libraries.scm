;; define-library: exports, private state, macros and declarations.
(define-library (shop till)
  (export ring! (rename current total) with-discount)
  (import (scheme base) (scheme write))
  (begin
    (define sum 0)
    (define (discount n) (- n 1))
    (define (ring! n) (set! sum (+ sum n)))
    (define (current) sum))
  (begin
    (define-syntax with-discount (syntax-rules () ((_ n) (ring! (discount n)))))
    (display "till opened\n")))
(define-library (shop clerk 2)
  (import (scheme base) (shop till))
  (export sell! total)
  (begin (define (sell!) (ring! 10))))
(define-library (shop sums)
  (import (scheme base))
  (export triple halve flavour)
  (include "support/included.scm")
  (include-ci "support/shouting.scm")
  (include-library-declarations "support/declarations.scm")
  (cond-expand
    ((library (shop missing)) (import (shop missing)))
    ((library (shop till)) (begin (define flavour 'till)))
    (else (begin (define flavour 'plain)))))
(define-library (shop empty))
(import (scheme base) (scheme eval) (shop till) (shop clerk 2) (shop sums) (shop empty))
;=> till opened
(define sum 'mine)
(define (discount n) 0)
(sell!)
(with-discount 5)
(list (total) sum)                                      ;=> (14 mine)
(list (triple 2) (halve 2) flavour (shout "hey"))       ;=> (6 1 till "HEY")
(guard (e (#t 'hidden)) (current))                      ;=> hidden
(eval '(triple 7) (environment '(shop sums)))           ;=> 21
