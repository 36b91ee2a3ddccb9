;; Requiring sicp gives its names to a Racket file.
#lang racket
(require sicp)
(inc (dec 5))                                           ;=> 5
(stream-null? the-empty-stream)                         ;=> #t
