#reader(lib "htdp-beginner-reader.ss" "lang")((modname checks) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
(check-expect (halve 8) 4)
(check-error (halve "eight"))
(check-satisfied (halve 4) even?)
(check-member-of (halve 2) 0 1)
(define (halve n) (/ n 2))
(halve 10)
;=> 5
