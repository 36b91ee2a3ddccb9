;; A power is measured before it is computed.
;; error: expt: number too large
(expt 7 (expt 10 12))
