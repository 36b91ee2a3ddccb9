;; An unsupported Racket library is named.
;; error: 2htdp/image
#lang racket
(require 2htdp/image)
