;; An interpreter for mini, with one `match` clause for each kind of expression.
;;
;; It is in continuation-passing style: `k` receives the value and `handler`
;; receives whatever is raised. Each (lambda (v) ...) below does the job of a
;; frame of the machine, and every call is a tail call. So cinq's own stack stays
;; flat even for a recursive mini program, whose frames show up as live objects:
;;   cinq depth examples/evaluators/mini-interpreter.scm --call '(evaluated-sum n)' --for n=10..50:10
;; long
(load "match.scm")

;;; Environments are lists of (name . value). Globals come last.

(define globals '())

(define (find-binding name env) (or (assq name env) (assq name globals)))

(define (binding name env)
  (or (find-binding name env) (error "unbound variable:" name)))

(define (bind names arguments env)
  (if (= (length names) (length arguments))
      (append (map cons names arguments) env)
      (error "wrong number of arguments:" names arguments)))

;;; Operators. A reference is a vector of one element.

(define seed 1)

(define (next-random limit)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed limit))

(define operators
  `((+ . ,+) (- . ,-) (* . ,*) (= . ,=) (string=? . ,string=?) (random . ,next-random)
    (cons . ,cons) (car . ,car) (cdr . ,cdr) (set-car! . ,set-car!) (set-cdr! . ,set-cdr!)
    (newref . ,vector)
    (deref . ,(lambda (reference) (vector-ref reference 0)))
    (setref . ,(lambda (reference v) (vector-set! reference 0 v)))))

;;; Procedures take (arguments k handler). Continuations are kept apart from
;;; them, since `throw` needs the handler that was in force at the capture.

(define-record-type continuation
  (make-continuation k handler)
  continuation?
  (k continuation-k)
  (handler continuation-handler))

(define (close parameters body env)
  (lambda (arguments k handler)
    (interp body (bind parameters arguments env) k handler)))

(define (call f arguments k handler)
  (cond ((procedure? f) (f arguments k handler))
        ((continuation? f) (apply (continuation-k f) arguments))
        (else (error "not a procedure:" f))))

;;; The interpreter

(define (interp expression env k handler)
  ;; Evaluates a part of the expression, then goes on with `then`.
  (define (part e then) (interp e env then handler))
  (match expression
    (,name (when (symbol? name)) (k (cdr (binding name env))))
    (,constant (when (not (pair? constant))) (k constant))
    ;; A bound name is a variable even if it spells a keyword, so calls come first.
    ((,f . ,_) (when (or (pair? f) (find-binding f env)))
     (interp-each expression env (lambda (vs) (call (car vs) (cdr vs) k handler)) handler))
    ((,name . ,operands) (when (assq name operators))
     (interp-each operands env
                  (lambda (vs) (k (apply (cdr (assq name operators)) vs)))
                  handler))
    ((if ,test ,yes ,no)
     (part test (lambda (v)
                  (match v
                    (#t (part yes k))
                    (#f (part no k))
                    (,_ (error "not a boolean:" v))))))
    ((lambda ,x ,body) (k (close (if (symbol? x) (list x) x) body env)))
    ((function ,procedure) (part procedure k))
    ((let ,x ,e ,body)
     (part e (lambda (v) (interp body (cons (cons x v) env) k handler))))
    ((letrec ,f ,procedure ,body) (interp-letrec `((,f ,procedure)) body env k handler))
    ((letrec ,definitions ,body) (interp-letrec definitions body env k handler))
    ((begin ,e) (part e k))
    ((begin ,e . ,rest) (part e (lambda (v) (part `(begin . ,rest) k))))
    ((set! ,x ,e) (part e (lambda (v) (k (set-cdr! (binding x env) v)))))
    ((call/cc ,e)
     (part e (lambda (f) (call f (list (make-continuation k handler)) k handler))))
    ;; throw drops k and the handler before it evaluates e.
    ((throw ,target ,e)
     (part target (lambda (c) (interp e env (continuation-k c) (continuation-handler c)))))
    ((try ,body catch ,x ,recovery)
     (interp body env k (lambda (v) (interp recovery (cons (cons x v) env) k handler))))
    ;; To raise a value is to give it to the handler instead of k.
    ((raise ,e) (part e handler))
    (,_ (error "neither a mini form nor a call of a bound name:" expression))))

(define (interp-each expressions env k handler)
  (match expressions
    (() (k '()))
    ((,e . ,rest)
     (interp e env
             (lambda (v) (interp-each rest env (lambda (vs) (k (cons v vs))) handler))
             handler))))

;; The closures need the environment that holds them: make it, then fill it in.
(define (interp-letrec definitions body env k handler)
  (let* ((names (map car definitions))
         (env (bind names names env)))
    (interp-each (map cadr definitions) env
                 (lambda (closures)
                   (for-each (lambda (name closure) (set-cdr! (assq name env) closure))
                             names closures)
                   (interp body env k handler))
                 handler)))

;; Runs one top-level form. A definition gives its name.
(define (mini form)
  (define (uncaught v) (error "uncaught raise:" v))
  (match form
    ((define (,f . ,parameters) ,body) (mini `(define ,f (lambda ,parameters ,body))))
    ((define ,x ,e)
     (interp e '() (lambda (v) (set! globals (cons (cons x v) globals)) x) uncaught))
    (,e (interp e '() (lambda (v) v) uncaught))))

;;; Programs

(define (evaluated-sum n)
  (mini `(letrec sum (lambda n (if (= n 0) 0 (+ n (sum (- n 1))))) (sum ,n))))

(evaluated-sum 10)                            ;=> 55
(mini '(define (twice f x) (f (f x))))        ;=> twice
(mini '(twice (lambda n (* n n)) 3))          ;=> 81
(mini '(let + (lambda (a b) (cons b a)) (+ 1 2)))
;=> (2 . 1)
(mini '(let r (newref 1) (begin (setref r 5) (set! r (deref r)) r)))
;=> 5
(mini '(+ 1 (call/cc (lambda k (* 100 (throw k 2))))))
;=> 3
(mini '(try (try (raise 1) catch e (raise (+ e 10))) catch e (cons "caught" e)))
;=> ("caught" . 11)
