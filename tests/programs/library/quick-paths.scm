;; The quick ways with complex numbers, text, equal? and sort give what the general ways give.
(define z (make-rectangular 1.5 -2.0))
(list (+ z 1) (- 1 z) (* 2 z z) (/ z 0.5) (* 0 z) (+ 1/2 z)) ;=> (2.5-2.0i -0.5+2.0i -3.5-12.0i 3.0-4.0i 0 2.0-2.0i)
(list (eqv? z 1.5-2.0i) (equal? (list z) '(1.5-2.0i)) (eqv? z 3/2-2i) (= z 3/2-2i)) ;=> (#t #t #f #t)
(list (real-part z) (imag-part z) (magnitude z) (number? z) (real? z)) ;=> (1.5 -2.0 2.5 #t #f)
(let ((table (make-equal-hash-table)))
  (hash-table-set! table z 'found)
  (hash-table-ref/default table (* 1.0 z) #f))          ;=> found
(list (+ 1 2 0.5) (/ 1 3 1.0) (* 0 1.5) (+ 0 -0.0))     ;=> (3.5 0.3333333333333333 0 -0.0)

(utf8->string (string->utf8 "añ語"))                    ;=> "añ語"
(let ((long (make-string 40 #\a)))
  (list (string<? (string-append long "a") (string-append long "b")) (string<? long long))) ;=> (#t #f)

(define (ring size last)
  (let ((items (append (make-list (- size 1) 0) (list last))))
    (set-cdr! (last-pair items) items)
    items))
(define (shared depth leaf)
  (if (= depth 0) leaf (let ((half (shared (- depth 1) leaf))) (vector half half))))
(list (equal? (ring 3000 0) (ring 1001 0)) (equal? (ring 3000 1) (ring 6000 1))) ;=> (#t #f)
(list (equal? (shared 200 1) (shared 200 1)) (equal? (shared 200 1) (shared 200 2))) ;=> (#t #f)

;; Equal keys keep their order at every length, whichever way the last merge runs.
(define (is-stable? size)
  (let* ((entries (map (lambda (i) (cons (modulo (* i 7) 3) i)) (iota size)))
         (with-key (lambda (key) (filter (lambda (entry) (= (car entry) key)) entries))))
    (equal? (sort entries (lambda (a b) (< (car a) (car b)))) (append-map with-key '(0 1 2)))))
(every is-stable? (iota 20))                            ;=> #t
