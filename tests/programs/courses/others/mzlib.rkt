(module mzlib mzscheme
  (require (lib "list.ss") (lib "string.ss"))
  (printf "~s~n" (expr->string (list "a" (quicksort '(1 3 2) >) (mergesort '(2 1) <)))))
;=> "(\"a\" (3 2 1) (1 2))"
