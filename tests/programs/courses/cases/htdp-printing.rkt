#reader(lib "htdp-intermediate-lambda-reader.ss" "lang")((modname printing) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
(list 'pear (list 1 2))
(> 1 2)
(sqrt 2)
(/ 1 4)
(lambda (n) n)
;=> (list 'pear (list 1 2))
;=> #false
;=> #i1.4142135623730951
;=> 0.25
;=> (lambda (a1) ...)
