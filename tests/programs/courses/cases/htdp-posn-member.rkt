#reader(lib "htdp-beginner-reader.ss" "lang")((modname places) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
(posn-x (make-posn 6 7))
(if (member? 2 (list 1 2)) "in" "out")
;=> 6
;=> "in"
