;; Strings and characters: split, encipher, join and count the words of a text.
(define text
  (string-append "On level ground a kayak is no use, said Anna at noon; "
                 "so we carried it 12 miles to the river, past the old radar mast, "
                 "and Otto did not refer to the matter again until 1998."))

(define (split-words s)
  (let loop ([i 0] [start 0] [words '()])
    (define (with-word)
      (if (< start i) (cons (substring s start i) words) words))
    (cond [(= i (string-length s)) (reverse (with-word))]
          [(char-alphabetic? (string-ref s i)) (loop (+ i 1) start words)]
          [else (loop (+ i 1) (+ i 1) (with-word))])))

(define (shift-char c by)
  (let ([a (char->integer #\a)])
    (integer->char (+ a (modulo (+ (- (char->integer (char-downcase c)) a) by) 26)))))

(define (encipher word by)
  (list->string (map (lambda (c) (shift-char c by)) (string->list word))))

(define (palindrome? word)
  (let check ([i 0] [j (- (string-length word) 1)])
    (or (>= i j)
        (and (char=? (string-ref word i) (string-ref word j))
             (check (+ i 1) (- j 1))))))

(define (join words)
  (if (null? (cdr words))
      (car words)
      (string-append (car words) " " (join (cdr words)))))

(define (count-vowels s)
  (do ([i 0 (+ i 1)]
       [n 0 (case (string-ref s i) [(#\a #\e #\i #\o #\u) (+ n 1)] [else n])])
      ((= i (string-length s)) n)))

(define (count-if ok? items)
  (cond [(null? items) 0]
        [(ok? (car items)) (+ 1 (count-if ok? (cdr items)))]
        [else (count-if ok? (cdr items))]))

(define (score key)
  (let ([words (map (lambda (word) (encipher word key)) (split-words text))])
    (+ (count-if palindrome? words)
       (count-if (lambda (word) (string<? word "m")) words)
       (count-vowels (join words))
       (string-length (number->string key)))))

(display (do ([key 0 (+ key 1)] [total 0 (+ total (score key))]) ((= key 6000) total)))
(newline)
