#lang racket
(for/fold ([sum 0] [n 0] #:result (/ sum n)) ([x '(2 4 9)]) (values (+ sum x) (+ n 1)))
;=> 5
