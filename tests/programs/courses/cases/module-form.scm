(module module-form (lib "eopl.ss" "eopl")
  (provide triple)
  (define (triple n) (* 3 n))
  (display (triple 14)))
;=> 42
