;; Every tail position keeps the depth constant; other positions do not.
;; long
(import (scheme base) (scheme case-lambda) (scheme eval) (scheme repl) (cinq control))

;; Loops through the expression, where (again) is the next round.
(define-syntax tail?
  (syntax-rules ()
    ((_ again expression)
     (letrec ((left 0)
              (depth #f)
              (again (lambda ignored
                       (set! left (- left 1))
                       (if (< left 0) (set! depth (stack-depth)) expression))))
       (define (depth-after rounds) (set! left rounds) (again) depth)
       (let* ((few (depth-after 10)) (many (depth-after 1000)))
         (= few many))))))

(tail? go (go))                                         ;=> #t
(tail? go ((lambda () 1 (go))))                         ;=> #t
(tail? go ((lambda () (define a 1) (go))))              ;=> #t
(tail? go ((case-lambda ((a) a) (() 1 (go)))))          ;=> #t
(tail? go (if #t (go)))                                 ;=> #t
(tail? go (if #t (go) 1))                               ;=> #t
(tail? go (if #f 1 (go)))                               ;=> #t
(tail? go (cond (#f 1) (#t 1 (go))))                    ;=> #t
(tail? go (cond (#f) (else 1 (go))))                    ;=> #t
(tail? go (cond (1 => go) (else 1)))                    ;=> #t
(tail? go (case 1 ((0) 0) ((1) 1 (go))))                ;=> #t
(tail? go (case 1 ((0) 0) (else 1 (go))))               ;=> #t
(tail? go (case 1 ((1) => go)))                         ;=> #t
(tail? go (case 1 ((0) 0) (else => go)))                ;=> #t
(tail? go (and 1 2 (go)))                               ;=> #t
(tail? go (or #f #f (go)))                              ;=> #t
(tail? go (when #t 1 (go)))                             ;=> #t
(tail? go (unless #f 1 (go)))                           ;=> #t
(tail? go (let ((a 1)) a (go)))                         ;=> #t
(tail? go (let inner ((a 1)) a (go)))                   ;=> #t
(tail? go (let* ((a 1) (b a)) (go)))                    ;=> #t
(tail? go (letrec ((a 1)) (go)))                        ;=> #t
(tail? go (letrec* ((a 1) (b a)) (go)))                 ;=> #t
(tail? go (let-values (((a b) (values 1 2))) (go)))     ;=> #t
(tail? go (let*-values (((a) 1) (b (values a))) (go)))  ;=> #t
(tail? go (let-syntax () (go)))                         ;=> #t
(tail? go (letrec-syntax ((m (syntax-rules () ((_) (go))))) (m))) ;=> #t
(tail? go (begin 1 (go)))                               ;=> #t
(tail? go (do ((i 0 (+ i 1))) ((= i 1) i (go))))        ;=> #t
(tail? go (cond-expand (r7rs (go))))                    ;=> #t
(tail? go (apply go 1 '(2)))                            ;=> #t
(tail? go (call/cc go))                                 ;=> #t
(tail? go (call-with-current-continuation (lambda (k) (go)))) ;=> #t
(tail? go (call-with-values (lambda () (values 1 2)) go)) ;=> #t
(define repl (interaction-environment))
(define set-next! (begin (eval '(define next #f) repl) (eval '(lambda (f) (set! next f)) repl)))
(tail? go (begin (set-next! go) (eval '(next) repl)))   ;=> #t

(tail? go (list (go)))                                  ;=> #f
(tail? go (begin (go) 1))                               ;=> #f
(tail? go (if (go) 1 2))                                ;=> #f
(tail? go (and (go) 1))                                 ;=> #f
(tail? go (or (go) 1))                                  ;=> #f
(tail? go (let ((a (go))) (list a)))                    ;=> #f
(tail? go (call-with-values go list))                   ;=> #f
(tail? go (dynamic-wind list go list))                  ;=> #f
