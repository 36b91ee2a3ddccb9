#reader(lib "htdp-beginner-reader.ss" "lang")((modname order) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
(check-within (third-of 1) 0.33 0.01)
(define (third-of n) (/ n 3))
(third-of 9)
;=> 3
