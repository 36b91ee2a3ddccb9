#lang eopl
(define-datatype parcel parcel?
  (letter (grams number?))
  (sack (items (list-of parcel?))))
(define (weight p)
  (cases parcel p
    (letter (grams) (if (< grams 0) (eopl:error 'weight "below zero: ~s" grams) grams))
    (sack (items) (apply + (map weight items)))))
(eopl:printf "~s~%" (weight (sack (list (letter 20) (letter 35)))))
;=> 55
