;; Hash tables in the style of MIT Scheme and SRFI 69.
(define methods (make-equal-hash-table))
(hash-table-set! methods '(area disc) 'disc-area)
(hash-table/put! methods "key" 2)
(list (hash-table/get methods (list 'area 'disc) #f) (hash-table/get methods 'none 'default))
;=> (disc-area default)
(list (hash-table-ref methods (string-copy "key")) (hash-table-ref methods 0 (lambda () 'absent)))
;=> (2 absent)
(hash-table-ref/default methods 1.0 'default)           ;=> default
(guard (e (#t 'no-key)) (hash-table-ref methods 'none)) ;=> no-key
(define counts (make-hash-table))
(for-each (lambda (word) (hash-table-update!/default counts word 1+ 0)) '(a b a c a))
(hash-table-update! counts 'b - (lambda () 0))
(hash-table-delete! counts 'c)
(list (hash-table? counts) (hash-table-size counts) (hash-table-exists? counts 'c)) ;=> (#t 2 #f)
(sort (hash-table->alist counts) (lambda (a b) (< (cdr a) (cdr b)))) ;=> ((b . -1) (a . 3))
(list (length (hash-table-keys counts)) (sort (hash-table-values counts) <)) ;=> (2 (-1 3))
(hash-table-fold counts (lambda (key value sum) (+ value sum)) 0) ;=> 2
(let ((sum 0)) (hash-table-walk counts (lambda (key value) (set! sum (+ sum value)))) sum) ;=> 2
(let ((copy (hash-table-copy counts))) (hash-table-set! copy 'a 0) (hash-table-ref counts 'a))
;=> 3
(hash-table-ref (alist->hash-table '(((1) . one)) equal?) (list 1)) ;=> one
(let ((by-identity (make-hash-table eq?)) (key (list 1)))
  (hash-table-set! by-identity key 'found)
  (map (lambda (k) (hash-table-ref/default by-identity k #f)) (list key (list 1)))) ;=> (found #f)
