#reader(lib "htdp-beginner-reader.ss" "lang")((modname teachpack) (read-case-sensitive #t) (teachpacks ((lib "image.rkt" "teachpack" "2htdp"))) (htdp-settings #(#t constructor repeating-decimal #f #t none #f ((lib "image.rkt" "teachpack" "2htdp")) #f)))
;; error: the teachpack `image.rkt` is not supported
(define DOT (circle 3 "solid" "red"))
