;; Guile keeps define-record-type in a module.
(use-modules (srfi srfi-9))
