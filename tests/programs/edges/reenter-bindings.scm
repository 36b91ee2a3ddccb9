;; Re-entering operands and initialisers makes fresh bindings, except in letrec.
;; Evaluates the expression with (pause) giving 1, 2 and 3 in turn, and lists the results.
(define-syntax thrice
  (syntax-rules ()
    ((_ pause expression)
     (let* ((again #f) (seen '()) (pause (lambda () (call/cc (lambda (k) (set! again k) 1)))))
       (let ((result expression))
         (set! seen (cons result seen))
         (if (< (length seen) 3) (again (+ (length seen) 1)) (reverse seen)))))))
(define (call-all thunks) (map (lambda (thunk) (thunk)) thunks))
(thrice pause (list 'a (pause) 'b))                     ;=> ((a 1 b) (a 2 b) (a 3 b))
(thrice pause (vector (pause) 'b))                      ;=> (#(1 b) #(2 b) #(3 b))
(thrice pause ((lambda all all) 'a (pause)))            ;=> ((a 1) (a 2) (a 3))
(thrice pause `(a ,@(list (pause)) #(b)))               ;=> ((a 1 #(b)) (a 2 #(b)) (a 3 #(b)))
(thrice pause ((if (odd? (pause)) + -) 10 1))           ;=> (11 9 11)
(call-all (thrice pause ((lambda (a b) (lambda () (list a b))) 'a (pause))))
;=> ((a 1) (a 2) (a 3))
(call-all (thrice pause (let ((a 'a) (b (pause))) (lambda () (list a b))))) ;=> ((a 1) (a 2) (a 3))
(call-all (thrice pause (let* ((a (pause)) (b (* a a))) (lambda () (list a b)))))
;=> ((1 1) (2 4) (3 9))
(call-all (thrice pause (let loop ((a (pause))) (lambda () a)))) ;=> (1 2 3)
(call-all (thrice pause (let-values (((a b) (values 0 (pause)))) (lambda () (+ a b))))) ;=> (1 2 3)
(call-all (thrice pause (do ((a (pause))) (#t (lambda () a))))) ;=> (1 2 3)

;; An assignment to a variable does not reach the operand value that was saved for it.
(thrice pause (let ((a 0) (b (pause))) (set! a (+ a b)) a)) ;=> (1 2 3)
(thrice pause ((lambda (a b) (set! a (+ a b)) a) 0 (pause))) ;=> (1 2 3)
(thrice pause (let* ((a 0) (b (pause))) (set! a (+ a b)) a)) ;=> (1 3 6)
(let ((n 0)) (thrice pause (list n (pause) (begin (set! n (+ n 1)) n))))
;=> ((0 1 1) (0 2 2) (0 3 3))

;; letrec evaluates every initialiser, then assigns them all to the same locations.
(call-all (thrice pause (letrec ((a (pause))) (lambda () a)))) ;=> (3 3 3)
(thrice pause (letrec ((a (- 0)) (b (pause))) (set! a (+ a b)) a)) ;=> (1 2 3)
