#lang racket
;; Which roots are exact, and which logarithms are errors.
(list (expt 8 1/3) (expt 4 1/2) (expt 4 3/2) (expt 1/4 -1/2) (expt 1 1/3) (expt 0 1/3) (expt 2 -2) (expt 2 0.5))
(for/list ([operands '((0) (0.0) (1) (8 2) (0 2) (2 0) (2 1))])
  (with-handlers ([exn:fail:contract:divide-by-zero? (const 'refused)]) (apply log operands)))
;=> '(2.0 2 8.0 2.0 1 0 1/4 1.4142135623730951)
;=> '(refused -inf.0 0 3.0 refused refused refused)
