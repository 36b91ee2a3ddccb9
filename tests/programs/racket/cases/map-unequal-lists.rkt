#lang racket
(with-handlers ([exn:fail? (lambda (e) (quote refused))]) (map + (list 1 2) (list 1)))
;=> 'refused
