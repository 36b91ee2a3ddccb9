#reader(lib "htdp-beginner-reader.ss" "lang")((modname coins) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
(define-struct coin (cents))
(if (equal? (make-coin 5) (make-coin 5)) "same" "different")
;=> "same"
