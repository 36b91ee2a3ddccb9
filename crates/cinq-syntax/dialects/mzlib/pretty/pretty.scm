;; The old library's `pretty-print` writes no quotation marks.

(define pretty-print pretty-write)
