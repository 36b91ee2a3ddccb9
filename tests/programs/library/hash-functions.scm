;; SRFI 69's hash functions agree with the equivalences that they go with.
(list (= (hash (list 1 "a")) (hash (list 1 "a"))) (= (hash 'a) (hash 'b))) ;=> (#t #f)
(list (= (string-ci-hash "Fuß") (string-ci-hash "FUSS")) (< -1 (string-hash "a" 7) 7)) ;=> (#t #t)
(let* ((key (list 1)) (before (hash-by-identity key)))
  (set-car! key 2)
  (= before (hash-by-identity key))) ;=> #t
(eq? (hash-table-equivalence-function (make-hash-table)) equal?) ;=> #t
(eq? (hash-table-hash-function (make-hash-table eqv?)) hash-by-identity) ;=> #t
