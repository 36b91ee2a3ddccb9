#lang plai
;; An interpreter with PLAI's datatypes and tests.
(define-type Expr
  [num (n number?)]
  [id (name symbol?)]
  [add (left Expr?) (right Expr?)]
  [fun (parameters (listof symbol?)) (body Expr?)]
  [app (operator Expr?) (operands (listof Expr?))])
(define (interp e env)
  (type-case Expr e
    [num (n) n]
    [id (name) (cdr (or (assq name env) (error 'interp "free identifier: ~a" name)))]
    [add (l r) (+ (interp l env) (interp r env))]
    [fun (names body) (lambda values (interp body (append (map cons names values) env)))]
    [else (apply (interp (app-operator e) env) (map (λ (e) (interp e env)) (app-operands e)))]))
(test (interp (app (fun '(x) (add (id 'x) (num 1))) (list (num 2))) '()) 3)
(test/exn (interp (id 'y) '()) "free")
(test/pred (num 1) Expr?)
(test 1.0 1.001)
(print-only-errors)
(test/regexp (interp (id 'y) '()) "fr+ee")
(define n (make-num 1))
(set-num-n! n 2)
(list n (num? n) (id? n) (equal? n (num 2)))
(with-handlers ([exn:fail? exn-message]) (interp 5 '()))
(with-handlers ([exn:fail:contract? (λ (e) 'refused)]) (fun '(1) n))
;=> good (interp (app (fun (quote (x)) (add (id (quote x)) (num 1))) (list (num 2))) (quote ())) at line 16
;=>   expected: 3
;=>   given: 3
;=>
;=> good (interp (id (quote y)) (quote ())) at line 17
;=>   expected: "free"
;=>   given: "interp: free identifier: y"
;=>
;=> good (num 1) at line 18
;=>   expected: 'Expr?
;=>   given: (num 1)
;=>
;=> good 1.0 at line 19
;=>   expected: 1.001
;=>   given: 1.0
;=>
;=> (list (num 2) #t #f #t)
;=> "type-case: expected a value from type Expr, got: 5"
;=> 'refused
