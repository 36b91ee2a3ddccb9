;; (scheme r5rs) alone is enough for an R5RS program.
(import (scheme r5rs))

(define-syntax swap (syntax-rules () ((_ (f a ...) b) (f b a ...))))
(swap (- 1) 10)                                         ;=> 9
(list (exact->inexact 1/4) (inexact->exact 0.25))       ;=> (0.25 1/4)
(force (delay (cond ((assv 2 '((2 . b))) => cdr) (else 'none)))) ;=> b
`(,(char-upcase #\a) ,@(cdddr '(1 2 3 4)) ,(sqrt 16))   ;=> (#\A 4 4)
(eval '(real-part 1+2i) (scheme-report-environment 5))  ;=> 1
