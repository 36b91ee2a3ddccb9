#lang htdp/isl+
;; A whole assignment: abstraction, generative recursion and an accumulator.
;; options: --test
(define-struct node (label next))
(define GRAPH (list (make-node 'a '(b c)) (make-node 'b '(d)) (make-node 'c '(a d)) (make-node 'd '())))
(define (routes from to)
  (local [(define (next label) (node-next (first (memf (lambda (n) (symbol=? (node-label n) label)) GRAPH))))
          (define (walk at seen)
            (cond [(symbol=? at to) (list (reverse (cons at seen)))]
                  [(member? at seen) empty]
                  [else (foldr append empty (map (λ (n) (walk n (cons at seen))) (next at)))]))]
    (walk from empty)))
(check-expect (routes 'a 'd) '((a b d) (a c d)))
(check-within (list (make-posn (sqrt 2) 1)) (list (make-posn 1.41 1)) 0.01)
(routes 'c 'd)
(quicksort (build-list 4 (lambda (n) (/ (- 2 n) 8))) <)
(recur loop ((n 3) (all empty)) (if (zero? n) all (loop (sub1 n) (cons `(n ,n) all))))
(list routes + (lambda (a b) a) node-label (argmax string-length (list "a" "bcd")))
(foldl - 0 (filter odd? (list 1 2 3)))
;=> (list (list 'c 'a 'b 'd) (list 'c 'd))
;=> (list -0.125 0 0.125 0.25)
;=> (list (list 'n 1) (list 'n 2) (list 'n 3))
;=> (list (lambda (a1 a2) ...) + (lambda (a1 a2) ...) (lambda (a1) ...) "bcd")
;=> 2
;=> Both tests passed!
