;; Import sets, nested in every order.
(import (except (scheme base) car vector-ref)
        (rename (only (scheme base) car cdr) (car head) (cdr tail))
        (prefix (only (scheme char) char-upcase) c:)
        (only (prefix (scheme inexact) real-) real-sqrt)
        (rename (prefix (scheme lazy) lazy-) (lazy-delay later))
        (rename (only (scheme base) if else) (if whether) (else otherwise))
        (rename (only (scheme complex) real-part imag-part)
                (real-part imag-part) (imag-part real-part)))
(head (tail '(1 2 3)))                                  ;=> 2
(eq? tail cdr)                                          ;=> #t
(c:char-upcase #\q)                                     ;=> #\Q
(real-sqrt 6.25)                                        ;=> 2.5
(lazy-force (later 3))                                  ;=> 3
(whether #f 1 2)                                        ;=> 2
(cond (#f 1) (otherwise 2))                             ;=> 2
(real-part 1+2i)                                        ;=> 2
(guard (e (#t 'unbound)) (car '(1)))                    ;=> unbound
(guard (e (#t 'unbound)) (char-upcase #\q))             ;=> unbound
(define (vector-ref v) 'mine)
(vector-ref 1)                                          ;=> mine
