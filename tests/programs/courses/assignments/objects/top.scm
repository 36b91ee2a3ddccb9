(module top (lib "eopl.ss" "eopl")
(require (prefix-in i: "support/lib-interp.scm"))
(define (run-all run tests)
  (for-each (lambda (t)
              (let ((got (run (cadr t))))
                (eopl:printf "~a: ~s ~a~%" (car t) got (if (equal? got (caddr t)) "correct" "WRONG"))))
            tests))
(run-all (lambda (s) (i:run (i:parse s)))
  '((plain "5" 5) (late "kind a from root on x 1 on y ask me x kind b from a on x 2 ask make b y" 2))))
;; long
;=> plain: 5 correct
;=> late: 2 correct
