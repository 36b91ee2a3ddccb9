;; The list library at work: assq, assoc, map over several lists, apply and rest arguments.
(define subjects '(algebra biology chemistry drawing economics french))
(define weights '(3 2 2 1 2 1))
(define bands '((85 . a) (70 . b) (55 . c) (0 . d)))

(define (up-to n)
  (do ((i n (- i 1)) (numbers '() (cons i numbers))) ((zero? i) numbers)))

(define (pupil id year)
  (map (lambda (subject k) (cons subject (+ 35 (modulo (* (+ id k) (+ year k 3)) 66))))
       subjects
       (up-to 6)))

(define (mark subject report) (cdr (assq subject report)))
(define (mean . marks) (quotient (apply + marks) (length marks)))
(define (spread first . others) (- (apply max first others) (apply min first others)))
(define (transpose rows) (apply map list rows))

(define (weighted report)
  (quotient (apply + (map * weights (map (lambda (s) (mark s report)) subjects)))
            (apply + weights)))

(define (band score)
  (let try ((bands bands))
    (if (>= score (caar bands)) (cdar bands) (try (cdr bands)))))

(define (tally keys)
  (let ((counts '()))
    (for-each (lambda (key)
                (cond ((assoc key counts)
                       => (lambda (entry) (set-cdr! entry (+ (cdr entry) 1))))
                      (else (set! counts (append counts (list (cons key 1)))))))
              keys)
    counts))

(define (summary year)
  (let* ((class (map (lambda (id) (pupil id year)) (up-to 30)))
         (columns (transpose (map (lambda (report) (map cdr report)) class)))
         (grades (map (lambda (report)
                        (list (band (weighted report)) (band (mark 'french report))))
                      class)))
    (list (apply mean (map (lambda (column) (apply mean column)) columns))
          (apply + (map (lambda (column) (apply spread column)) columns))
          (length (tally grades)))))

(display
 (let loop ((year 0) (totals '(0 0 0)))
   (if (= year 4000) totals (loop (+ year 1) (map + totals (summary year))))))
(newline)
