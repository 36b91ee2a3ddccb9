;; The small Lisp evaluates its own source, and the copy evaluates a program.
;; Every level multiplies the steps:
;;   cinq depth examples/evaluators/small-lisp-tower.scm --for n=1..5 \
;;     --call '(one-level (sum n))' --call '(two-levels (sum n))'
;; long
(load "small-lisp.scm")

;; The same file again, as data. It holds only definitions, so it is enough to
;; include it where `define` means "add this form to the list".
(define source '())
(let-syntax ((define (syntax-rules ()
                       ((_ part ...) (set! source (append source '((define part ...))))))))
  (include "small-lisp.scm"))

(define (one-level program)
  (run-lisp (make-lisp lexical) program))

(define (two-levels program)
  (one-level `(,@source (run-lisp (make-lisp lexical) ',program))))

(define (sum n)
  `((define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))
    (sum ,n)))

(one-level (sum 3))                           ;=> 6
(two-levels (sum 3))                          ;=> 6
