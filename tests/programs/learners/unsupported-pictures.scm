;; The picture language is named as unsupported.
;; error: sicp-pict
#lang sicp
(#%require sicp-pict)
