;; An interpreter with a store, continuations, exceptions and threads, in three modules.
;; long
(module threads (lib "eopl.ss" "eopl")
  (require "support/harness.scm" "support/language.scm")

  (define (value->number v)
    (cases value v
      (number-value (n) n)
      (else (eopl:error 'value->number "not a number: ~s" v))))

  (define-datatype value value?
    (number-value (n number?))
    (truth-value (b boolean?))
    (closure (names (list-of symbol?)) (body term?) (env vector?)))

  (define-datatype rest rest?
    (finish (main? boolean?))
    (operands (done (list-of value?)) (left (list-of term?)) (env vector?) (then procedure?) (k rest?))
    (handler (name symbol?) (body term?) (env vector?) (k rest?)))

  (define store '())
  (define (new-place! v) (set! store (append store (list v))) (- (length store) 1))
  (define (assign! place v)
    (set! store (let copy ((s store) (i place)) (if (zero? i) (cons v (cdr s)) (cons (car s) (copy (cdr s) (- i 1)))))))
  (define (extend names vs env) (vector (map (lambda (n v) (cons n (new-place! v))) names vs) env))
  (define (place-of name env)
    (cond ((= (vector-length env) 0) (eopl:error 'place-of "no binding for ~s" name))
          ((assq name (vector-ref env 0)) => cdr)
          (else (place-of name (vector-ref env 1)))))

  (define ready empty)
  (define fuel 0)
  (define answer #f)
  (define (wait! thread) (set! ready (append ready (list thread))))
  (define (switch)
    (if (null? ready) answer (let ((next (car ready))) (set! ready (cdr ready)) (set! fuel 5) (next))))

  (define (all terms env k then)
    (if (null? terms) (then '() k) (run (car terms) env (operands '() (cdr terms) env then k))))

  (define (resume k v)
    (set! fuel (- fuel 1))
    (if (negative? fuel)
        (begin (wait! (lambda () (resume k v))) (switch))
        (cases rest k
          (finish (main?) (when main? (set! answer v)) (switch))
          (handler (name body env k) (resume k v))
          (operands (done left env then k)
            (if (null? left)
                (then (reverse (cons v done)) k)
                (run (car left) env (operands (cons v done) (cdr left) env then k)))))))

  (define (unwind k v)
    (cases rest k
      (finish (main?) (eopl:error 'unwind "uncaught: ~s" v))
      (handler (name body env k) (run body (extend (list name) (list v) env) k))
      (operands (done left env then k) (unwind k v))))

  (define (call f vs k)
    (cases value f
      (closure (names body env) (run body (extend names vs env) k))
      (else (eopl:error 'call "not a function: ~s" f))))

  (define (run t env k)
    (cases term t
      (number-term (n) (resume k (number-value n)))
      (name-term (name) (resume k (list-ref store (place-of name env))))
      (fun-term (names body) (resume k (closure names body env)))
      (if-term (test yes no)
        (all (list test) env k (lambda (vs k) (run (if (equal? vs (list (truth-value #t))) yes no) env k))))
      (let-term (names terms body) (all terms env k (lambda (vs k) (run body (extend names vs env) k))))
      (rec-term (names formals bodies body)
        (let ((env (extend names names env)))
          (for-each (lambda (n f b) (assign! (place-of n env) (closure f b env))) names formals bodies)
          (run body env k)))
      (call-term (f terms) (all (cons f terms) env k (lambda (vs k) (call (car vs) (cdr vs) k))))
      (do-term (t terms) (all (cons t terms) env k (lambda (vs k) (resume k (car (reverse vs))))))
      (set-term (name t)
        (all (list t) env k (lambda (vs k) (assign! (place-of name env) (car vs)) (resume k (car vs)))))
      (try-term (t name body) (run t env (handler name body env k)))
      (operator-term (op terms)
        (all terms env k
             (lambda (vs k)
               (cases operator op
                 (minus () (resume k (number-value (apply - (map value->number vs)))))
                 (times () (resume k (number-value (apply * (map value->number vs)))))
                 (is-zero () (resume k (truth-value (zero? (value->number (car vs))))))
                 (raise-it () (unwind k (car vs)))
                 (spawn () (wait! (lambda () (call (car vs) '() (finish #f)))) (resume k (number-value 0)))
                 (print-it () (eopl:printf "~a " (value->number (car vs))) (resume k (car vs)))))))))

  (define (go text)
    (set! store '())
    (set! ready '())
    (cases script (parse text) (a-script (t) (run t (vector) (finish #t)))))

  (try-all go (lambda (v n) (equal? v (number-value n)))
    '((nested "-(-(44,33), *(2,-3)) % a remark" 17)
      (mutual "rec e(n) = if zero?(n) then 1 else (o -(n,1))
                   o(n) = if zero?(n) then 0 else (e -(n,1)) in (o 5)" 1)
      (state "let c = 0 in let up = fun () set c = -(c,-1) in do (up); (up); c end" 2)
      (caught "try -(1, raise(7)) catch (x) *(x,x)" 49)
      (uncaught "raise(1)" error)
      (unbound "y" error)
      (wrong "5" 6)
      (threads "rec count(n, by) = if zero?(n) then 0 else do print(*(n,by)); (count -(n,1) by) end
                in do spawn(fun () (count 3 1)); spawn(fun () (count 3 100)); 9 end" 9)
      (cut-short "let x = 1" error)
      (left-over "1 2" error)
      (no-then "if 1 else" error)
      (no-name "fun (a,) 1" error)))
  (pretty-print (scan "let x1 = -1\n in x1"))
  (eopl:pretty-print (parse "rec f(a, b) = let c = -(a, b) d = 2 in try (f c d) catch (e) e g() = 1 in (f 1 2)"))
  (eopl:pretty-print (car (show-types))))
;=> nested: #(struct:number-value 17)
;=> mutual: #(struct:number-value 1)
;=> state: #(struct:number-value 2)
;=> caught: #(struct:number-value 49)
;=> uncaught: "unwind: uncaught: #(struct:number-value 1)"
;=> unbound: "place-of: no binding for y"
;=> wrong: #(struct:number-value 5)
;=> 3 300 2 200 1 100 threads: #(struct:number-value 9)
;=> cut-short: "parsing: at line 1: nonterminal <name56> can't begin with end-marker #f"
;=> left-over: "parsing: at line 1: symbols left over: numeral 2 etc..."
;=> no-then: "parsing: at line 1: looking for \"then\", found literal-string66 \"else\" in production\n((string \"if\") (non-term term) (string \"then\") (non-term term) (string \"else\") (non-term term) (reduce #<procedure:if-term>))"
;=> no-name: "parsing: at line 1: nonterminal <seplist58> can't begin with literal-string66 \")\""
;=> failed: (wrong)
;=> ((literal-string67 "let" 1)
;=>  (name x1 1)
;=>  (literal-string67 "=" 1)
;=>  (numeral -1 1)
;=>  (literal-string67 "in" 2)
;=>  (name x1 2))
;=> (a-script
;=>  (rec-term
;=>   '(f g)
;=>   '((a b) ())
;=>   (list
;=>    (let-term
;=>     '(c d)
;=>     (list
;=>      (operator-term (minus) (list (name-term 'a) (name-term 'b)))
;=>      (number-term 2))
;=>     (try-term
;=>      (call-term (name-term 'f) (list (name-term 'c) (name-term 'd)))
;=>      'e
;=>      (name-term 'e)))
;=>    (number-term 1))
;=>   (call-term (name-term 'f) (list (number-term 1) (number-term 2)))))
;=> '(define-datatype script script? (a-script (a-script27 term?)))
