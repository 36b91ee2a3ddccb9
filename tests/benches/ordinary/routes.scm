;; Association lists and internal defines: cheapest routes between towns.
(define town-count 90)

(define (town i)
  (string->symbol (string-append "town-" (number->string (modulo i town-count)))))

(define road-map
  (let build ((i 0))
    (if (= i town-count)
        '()
        (cons (list (town i)
                    (cons (town (+ i 1)) (+ 3 (modulo (* i 7) 11)))
                    (cons (town (* i 3)) (+ 5 (modulo (* i 5) 13)))
                    (cons (town (+ (* i i) 7)) (+ 9 (modulo i 17))))
              (build (+ i 1))))))

(define (distances-from start)
  (define (roads-from place) (cdr (assq place road-map)))
  (define (without place table)
    (cond ((null? table) '())
          ((eq? (caar table) place) (cdr table))
          (else (cons (car table) (without place (cdr table))))))
  (define (nearest table)
    (let scan ((best (car table)) (rest (cdr table)))
      (cond ((null? rest) best)
            ((< (cdar rest) (cdr best)) (scan (car rest) (cdr rest)))
            (else (scan best (cdr rest))))))
  (define (offer place cost frontier)
    (let ((known (assq place frontier)))
      (if (and known (<= (cdr known) cost))
          frontier
          (cons (cons place cost) (without place frontier)))))
  (define (explore frontier settled)
    (if (null? frontier)
        settled
        (let* ((here (nearest frontier))
               (settled (cons here settled)))
          (let relax ((roads (roads-from (car here)))
                      (frontier (without (car here) frontier)))
            (cond ((null? roads) (explore frontier settled))
                  ((assq (caar roads) settled) (relax (cdr roads) frontier))
                  (else (relax (cdr roads)
                               (offer (caar roads) (+ (cdr here) (cdar roads)) frontier))))))))
  (explore (list (cons start 0)) '()))

(define (survey trips)
  (let loop ((i 0) (total 0))
    (if (= i trips)
        total
        (loop (+ i 1) (+ total (apply + (map cdr (distances-from (town i)))))))))

(display (survey 2000))
(newline)
