;; The less common higher-order procedures, with MIT's meanings.
(define (both f . arguments) (call-with-values (lambda () (apply f arguments)) list))
(list (reduce-left list 'none '(1 2 3)) (pair-fold-right cons '() '(1 2))) ;=> (((1 2) 3) ((1 2) (2)))
(list (map! - (list 1 2)) (sort! (list 2 3 1) <) (sort! (vector 2 1) <)) ;=> ((-1 -2) (1 2 3) #(1 2))
(list (count < '(1 5 2) '(2 4 3)) (list-index = '(1 2) '(2 2))) ;=> (2 1)
(list (unfold null? car cdr '(1 2) list) (unfold-right null? car cdr '(1 2) '(z)))
;=> ((1 2 ()) (2 1 z))
(list (lset-xor eq? '(a b) '(b c)) (both lset-diff+intersection eq? '(a b) '(b c)))
;=> ((a c) ((a) (b)))
(list (delete-duplicates '(1 2.0 1.0 2) =) (alist-delete 2 '((1 . a) (3 . b)) <)) ;=> ((1 2.0) ((1 . a)))
(list (vector-map! - (vector 1)) (vector-filter odd? #(1 2)) (build-vector 2 -)) ;=> (#(-1) #(1) #(0 -1))
(let ((v (vector 1 1 1)) (seen '()))
  (vector-for-each (lambda (x) (vector-fill! v (* x 2)) (set! seen (cons x seen))) v)
  seen)                                                 ;=> (4 2 1)
(2d-get 'area '(disc))                                  ;=> #f
(2d-put! 'area '(disc) 'disc-area)
(2d-get 'area (list 'disc))                             ;=> disc-area
(hash-table-ref (alist->hash-table '((a . 1))) 'a list -) ;=> -1
(map hash-table-equivalence-function (list (make-hash-table) (make-hash-table eqv?)))
;=> (#<procedure equal?> #<procedure eqv?>)
(= (string-ci-hash "Ab") (string-ci-hash "aB"))         ;=> #t
(with-input-from-string "(a) b" read)                   ;=> (a)
(+ 1 (call/cc (lambda (k) (* 10 (within-continuation k (lambda () 2)))))) ;=> 3
