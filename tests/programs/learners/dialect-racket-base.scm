;; The #lang line decides, although this file ends in .scm.
#lang racket/base
(require racket/list)
(rest (list 1 'a "b"))                                  ;=> '(a "b")
