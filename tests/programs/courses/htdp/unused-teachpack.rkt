#reader(lib "htdp-beginner-reader.ss" "lang")((modname teachpack) (read-case-sensitive #t) (teachpacks ((lib "image.rkt" "teachpack" "2htdp"))) (htdp-settings #(#t constructor repeating-decimal #f #t none #f ((lib "image.rkt" "teachpack" "2htdp")) #f)))
;; DrRacket lists the teachpack, but the program has no (circle …) in it.
(* 2 0.25)    ;=> 0.5
