#lang racket
(stream-first (stream 1 (/ 1 0)))
;=> 1
