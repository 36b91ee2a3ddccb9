#reader(lib "htdp-beginner-reader.ss" "lang")((modname decimals) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
(* 2.5 4)
(if (= (+ 0.1 0.2) 0.3) "same" "different")
;=> 10
;=> "same"
