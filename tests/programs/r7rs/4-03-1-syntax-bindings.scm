;; let-syntax, letrec-syntax and macros that define.
(import (scheme base))

(let ((n 1)) (let-syntax ((get (syntax-rules () ((_) n)))) (let ((n 2)) (list n (get))))) ;=> (2 1)
(let-syntax ((m (syntax-rules () ((_) 'outer))))
  (let-syntax ((m (syntax-rules () ((_) 'inner))) (k (syntax-rules () ((_) (m)))))
    (list (m) (k))))                                    ;=> (inner outer)
(letrec-syntax ((even-count? (syntax-rules () ((_) #t) ((_ a b ...) (odd-count? b ...))))
                (odd-count? (syntax-rules () ((_) #f) ((_ a b ...) (even-count? b ...)))))
  (list (even-count? a b c) (even-count? a b)))         ;=> (#f #t)
(let ((n 1)) (let-syntax () (define n 2) n) n)          ;=> 1
(let ((f (lambda () 'procedure)))
  (let-syntax ((f (syntax-rules () ((_) (list (f)))))) (f))) ;=> (procedure)
(define-syntax define-constant
  (syntax-rules () ((_ name value) (define-syntax name (syntax-rules () ((_) value))))))
(define-constant dozen 12)
(dozen)                                                 ;=> 12
(let ((dozen (lambda () 13))) (dozen))                  ;=> 13
(define-syntax define-counter
  (syntax-rules ()
    ((_ name) (begin (define count 0) (define (name) (set! count (+ count 1)) count)))))
(let ((count 'mine)) (define-counter a) (define-counter b) (a) (b) (list (a) count)) ;=> (2 mine)
(let ()
  (define-syntax call-later (syntax-rules () ((_) (later))))
  (define (early) (call-later))
  (define (later) 'found)
  (early))                                              ;=> found
(define-syntax define-forward
  (syntax-rules () ((_ name) (begin (define (name) (hidden)) (define (hidden) 'reached)))))
(define-forward forward)
(forward)                                               ;=> reached
