;; racket/random.

(define (random-ref sequence)
  (let ((items (sequence->list sequence)))
    (list-ref items (random (length (%require 'random-ref pair? items))))))

(define (random-sample sequence count #:replacement? [replaces? #t])
  (if replaces?
      (build-list count (lambda (index) (random-ref sequence)))
      (take (shuffle (sequence->list sequence)) count)))
