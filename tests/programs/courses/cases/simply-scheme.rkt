#lang racket
(require (planet dyoo/simply-scheme:2:2))
(se (word 'sun 'set) (bf 'glow) (bl 'skyy))
(keep even? '(1 2 3 4))
;=> '(sunset low sky)
;=> '(2 4)
