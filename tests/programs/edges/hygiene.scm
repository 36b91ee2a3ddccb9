;; Shadowing a keyword or a procedure changes no macro, and no macro captures.
(let ((else #f)) (cond (else 'keyword) (#t 'variable))) ;=> variable
(let ((=> 1)) (cond (#t => 'variable)))                 ;=> variable
(let ((=> 1)) (case 1 ((1) => 'variable)))              ;=> variable
(let ((else #f)) (guard (e (else 'keyword) (#t 'variable)) (raise 1))) ;=> variable
(let ((if list)) (list (if 1 2 3) (and 1 2) (or #f 3) (when 1 4) (cond (#f 1) (else 5))))
;=> ((1 2 3) 2 3 4 5)
(let ((list 1) (cons 2) (append 3) (list->vector 4)) `(,list ,@'(a) #(,cons) . ,append))
;=> (1 a #(2) . 3)
(let ((lambda 1) (let 2) (begin 3) (letrec 4)) (let* ((a lambda)) (do () (#t (+ a let begin)))))
;=> 6
(let ((memv #f) (eqv? #f) (key 1) (temp 2)) (case 2 ((2) (or #f (list key temp))))) ;=> (1 2)
(let ((loop 7)) (do ((i 0 (+ i 1))) ((= i 1) loop)))    ;=> 7
(let ((call/cc 1) (call-with-current-continuation 2) (with-exception-handler 3) (values 4))
  (guard (e (#t (+ e values))) (raise call/cc)))        ;=> 5
(let ((call-with-values 1) (apply 2)) (let-values (((a) apply)) ((case-lambda ((b) b)) a))) ;=> 2
(let ((quote -)) '5)                                    ;=> -5
(let ((unquote 1)) `(,a))                               ;=> ((unquote a))
(let ((define list) (a 1)) (define a 2))                ;=> (1 2)
((lambda (lambda) (lambda 1 2)) +)                      ;=> 3
(define-syntax exchange! (syntax-rules () ((_ a b) (let ((old a)) (set! a b) (set! b old)))))
(let ((old 1) (set! 2)) (exchange! old set!) (list old set!)) ;=> (2 1)
(define-syntax pick (syntax-rules () ((_ test) (cond (test => list) (else 'none)))))
(let ((else #f) (=> #f) (list #f) (cond #f)) (vector (pick 1) (pick else))) ;=> #((1) none)
;; Each expansion makes its own temporary, although all are spelled alike.
(define-syntax gather
  (syntax-rules ()
    ((_ () (name value) ...) (let ((name value) ...) (list name ...)))
    ((_ (e . rest) done ...) (gather rest done ... (t e)))))
(gather (1 2 3))                                        ;=> (1 2 3)
(define-syntax quoted (syntax-rules () ((_) '(word #(word)))))
(let ((word 1)) (eq? (car (quoted)) 'word))             ;=> #t
(define-syntax is-left? (syntax-rules () ((_ e) (case e ((left) #t) (else #f)))))
(is-left? 'left)                                        ;=> #t
(let ((... 1)) (let-syntax ((m (syntax-rules () ((_ a ...) '(... a))))) (m 1 2))) ;=> (2 1)
