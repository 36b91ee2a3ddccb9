;; Inputs on which a naive search would take ten billion comparisons.
;; long
(string-search-forward (string-append (make-string 100000 #\a) "b") (make-string 200000 #\a) 0) ;=> #f
(length (delete-duplicates (iota 150000))) ;=> 150000
