(module lib-lang (lib "eopl.ss" "eopl")
(provide (all-defined-out))
(define lex
  '((blank (whitespace) skip) (note ("%" (arbno (not #\newline))) skip)
    (id (letter (arbno (or letter digit "?"))) symbol)
    (num (digit (arbno digit)) number) (num ("-" digit (arbno digit)) number)))
(define gram
  '((program ((arbno decl) exp) prog) (decl ("kind" id "from" id (arbno "on" id exp)) kind)
    (exp (num) lit) (exp ("me") me) (exp ("make" id) new) (exp ("ask" exp id) ask)))
(sllgen:make-define-datatypes lex gram)
(define parse (sllgen:make-string-parser lex gram)))
