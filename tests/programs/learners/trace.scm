;; A traced procedure reports its calls and keeps its result.
#lang racket
(require racket/trace)
(define (halvings n) (if (= n 1) 0 (+ 1 (halvings (quotient n 2)))))
(trace halvings)
(define report (open-output-string))
(parameterize ([current-output-port report]) (halvings 8)) ;=> 3
(define (mentions? word text)
  (and (>= (string-length text) (string-length word))
       (or (string=? word (substring text 0 (string-length word)))
           (mentions? word (substring text 1 (string-length text))))))
(map (λ (word) (mentions? word (get-output-string report))) '("halvings" "8" "4" "16"))
;=> '(#t #t #t #f)
