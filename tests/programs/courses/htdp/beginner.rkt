#reader(lib "htdp-beginner-reader.ss" "lang")((modname beginner) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
;; A whole assignment: a bill at a café, with its checks before the definitions that they need.
;; long
;; options: --test
(define-struct dish (name price spicy?))
(check-expect (total MENU) 10.75)
(check-expect (mild MENU) (cons (make-dish "soup" 4.5 #false) empty))
(check-within (distance (make-posn 1 1)) 1.414 0.001)
(check-error (cheapest empty) "cheapest: no dishes in '()")
(check-error (dish-name 5) "dish-name: expects a dish, given 5")
(check-error (first empty) "first: expects a non-empty list; given: '()")
(check-error (+ 1 "a") "+: expects a number, given \"a\"")
(check-error (cons 1 2) "cons: second argument must be a list, but received 1 and 2")
(check-error (if 1 2 3) "if: question result is not true or false: 1")
(check-error (size -1) "cond: all question results were false")
(check-error (not 1) "not: expected either #true or #false; given 1")
(check-error (template MENU))
(check-member-of (size 3) 'small 'large)
(check-range (total MENU) 10 11)
(check-satisfied MENU cons?)
(check-random (random 100) (random 100))
(define MENU (list (make-dish "soup" 4.50 false) (make-dish "curry" 6.25 true)))
(define (template dishes) (... (first dishes) ... (template (rest dishes))))
(define (total dishes) (cond [(empty? dishes) 0] [else (+ (dish-price (first dishes)) (total (rest dishes)))]))
(define (mild dishes)
  (cond [(empty? dishes) '()]
        [(dish-spicy? (first dishes)) (mild (rest dishes))]
        [else (cons (first dishes) (mild (rest dishes)))]))
(define (cheapest dishes) (if (and (list? dishes) (empty? dishes)) (error 'cheapest "no dishes in " dishes) (first dishes)))
(define (size n) (cond [(<= 0 n 5) 'small] [(> n 5) 'large]))
(define (distance p) (sqrt (+ (sqr (posn-x p)) (sqr (posn-y p)))))
MENU
(list (/ (total MENU) 3) -1.75 (* 0.1 3) (distance (make-posn 1 1)) (distance (make-posn 3 4)) e (sqrt -4) #\a 'b)
(format "~a ~v ~s" (list 0.5 #true) (list 0.5) (make-posn 1 2))
(list (explode "ab") (implode (list "a" "b")) (string-ith "abc" 1) (replicate 2 "ab") (string->int "a"))
(list (member 1 (list 1)) (remove-all 1 (list 1 2 1)) (range 0 5 2) (number->string-digits pi 2))
(list (string-contains? "a" "cat") (string-numeric? "1a") (boolean->string #true) (=~ 1 1.05 0.1))
;=> (cons (make-dish "soup" 4.5 #false) (cons (make-dish "curry" 6.25 #true) '()))
;=> (cons 43/12 (cons -1.75 (cons 0.3 (cons #i1.4142135623730951 (cons 5 (cons #i2.718281828459045 (cons 0+2i (cons #\a (cons 'b '())))))))))
;=> "(1/2 #true) (cons 0.5 '()) #(struct:posn 1 2)"
;=> (cons (cons "a" (cons "b" '())) (cons "ab" (cons "b" (cons "abab" (cons 97 '())))))
;=> (cons #true (cons (cons 2 '()) (cons (cons 0 (cons 2 (cons 4 '()))) (cons "3.14" '()))))
;=> (cons #true (cons #false (cons "#true" (cons #true '()))))
;=> All 16 tests passed!
