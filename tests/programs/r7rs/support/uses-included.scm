;; An expression for include.
(triple 9)
