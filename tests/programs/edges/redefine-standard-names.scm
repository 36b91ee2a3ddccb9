;; Redefining standard names disturbs neither library nor macros.
(define old-car car)
(define (cons a b) (lambda (pick) (pick a b)))
(define (car p) (p (lambda (a b) a)))
(define (cdr p) (p (lambda (a b) b)))
(car (cdr (cons 1 (cons 2 3))))                         ;=> 2
(old-car '(1 2))                                        ;=> 1
(define (broken . ignored) (error "the program's definition was used"))
(define list broken)
(define append broken)
(define reverse broken)
(define apply broken)
(define length broken)
(define memv broken)
(define list->vector broken)
(define call-with-values broken)
(define call/cc broken)
(define call-with-current-continuation broken)
(define with-exception-handler broken)
(define dynamic-wind broken)
(define make-promise broken)
(set! null? broken)
(set! pair? broken)
(set! not broken)
(set! eqv? broken)
(set! equal? broken)

(map + '(1 2) '(10 20))                                 ;=> (11 22)
(vector-map - #(1 2))                                   ;=> #(-1 -2)
(string-map char-upcase "ab")                           ;=> "AB"
(vector (cadr '(1 2)) (assoc "b" '(("b" . 1))) (member 2.0 '(1 2) =)) ;=> #(2 ("b" . 1) (2))
(sort (filter odd? '(3 2 1)) <)                         ;=> (1 3)
`(1 ,@(map - '(2)) #(,(+ 1 2)) . ,4)                    ;=> (1 -2 #(3) . 4)
(case 2 ((1) 'one) ((2) 'two))                          ;=> two
(unless #f 'ran)                                        ;=> ran
(let-values (((a . b) (values 1 2))) (vector a b))      ;=> #(1 (2))
(define-values (x y) (values 3 4))
((case-lambda ((a) a) ((a b) (+ a b))) x y)             ;=> 7
(guard (e ((symbol? e) e)) (raise 'caught))             ;=> caught
(let ((p (make-parameter 1))) (parameterize ((p 2)) (p))) ;=> 2
(force (delay 5))                                       ;=> 5
(stream-car (stream-cdr (cons-stream 1 (cons-stream 2 '())))) ;=> 2
(define-record-type tin (make-tin v) tin? (v tin-v))
(tin-v (make-tin 6))                                    ;=> 6
