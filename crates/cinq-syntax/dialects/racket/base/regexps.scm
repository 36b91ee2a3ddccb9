;; Regular expressions over strings. A match is a list of (start . end) or #f for each group.

(define-native regexp pregexp regexp? pregexp?)

(define (%as-regexp pattern) (if (string? pattern) (regexp pattern) pattern))
(define (%as-pregexp pattern) (if (string? pattern) (pregexp pattern) pattern))

(define (%matches who pattern text from to all?)
  (%expect who 'string text)
  (%regexp-positions (%require who regexp? (%as-regexp pattern))
                     text from (or to (string-length text)) all?))

(define (%groups text match)
  (map (lambda (group) (and group (substring text (car group) (cdr group)))) match))

(define (regexp-match-positions pattern text [from 0] [to #f])
  (let ((found (%matches 'regexp-match-positions pattern text from to #f)))
    (and (pair? found) (car found))))

(define (regexp-match pattern text [from 0] [to #f])
  (let ((found (%matches 'regexp-match pattern text from to #f)))
    (and (pair? found) (%groups text (car found)))))

(define (regexp-match? pattern text [from 0] [to #f])
  (pair? (%matches 'regexp-match? pattern text from to #f)))

(define (regexp-match-exact? pattern text)
  (let ((found (%matches 'regexp-match-exact? pattern text 0 #f #f)))
    (and (pair? found) (equal? (caar found) (cons 0 (string-length text))))))

(define (regexp-match-positions* pattern text [from 0] [to #f] #:match-select [select car])
  (%map select (%matches 'regexp-match-positions* pattern text from to #t)))

(define (regexp-match* pattern text [from 0] [to #f] #:match-select [select car] #:gap-select? [gaps? #f])
  (let* ((found (%matches 'regexp-match* pattern text from to #t))
         (chosen (if select (%map (lambda (match) (select (%groups text match))) found) '())))
    (if gaps? (%interleave (%gaps text from to found) chosen) chosen)))

(define (%gaps text from to matches)
  (do ((matches matches (cdr matches))
       (from from (cdaar matches))
       (gaps '() (cons (substring text from (caaar matches)) gaps)))
      ((null? matches) (reverse (cons (substring text from (or to (string-length text))) gaps)))))

(define (%interleave a b)
  (let next ((a a) (b b) (done '()))
    (if (null? a) (append-reverse done b) (next b (cdr a) (cons (car a) done)))))

(define (regexp-split pattern text [from 0] [to #f])
  (%gaps text from to (%matches 'regexp-split pattern text from to #t)))

(define (%replace text matches insert)
  (define (replacement match)
    (let ((groups (%groups text match)))
      (if (procedure? insert) (apply insert groups) (%fill-in (string->list insert) groups))))
  (string-append* (%interleave (%gaps text 0 #f matches) (%map replacement matches))))

;; & and \0 stand for the match, and \1 for its first group. \$ is nothing.
(define (%fill-in template groups)
  (define (group index) (or (and (< index (length groups)) (list-ref groups index)) ""))
  (let next ((template template) (parts '()))
    (match template
      ('() (string-append* (reverse parts)))
      ((list* #\\ (? char-numeric? digit) rest) (next rest (cons (group (digit-value digit)) parts)))
      ((list* #\\ (and (or #\& #\\) c) rest) (next rest (cons (string c) parts)))
      ((list* #\\ #\$ rest) (next rest parts))
      ((cons (or #\& #\\) rest) (next rest (cons (group 0) parts)))
      ((cons c rest) (next rest (cons (string c) parts))))))

(define (regexp-replace pattern text insert)
  (%replace text (%matches 'regexp-replace pattern text 0 #f #f) insert))

(define (regexp-replace* pattern text insert [from 0] [to #f])
  (%replace text (%matches 'regexp-replace* pattern text from to #t) insert))

(define (regexp-replaces text replacements)
  (foldl (lambda (replacement text) (regexp-replace* (car replacement) text (cadr replacement)))
         text
         replacements))

(define (regexp-quote text [case-sensitive? #t])
  (let ((quoted (regexp-replace* #rx"[][.*?+|(){}\\$^]" text "\\\\&")))
    (if case-sensitive? quoted (string-append "(?i:" quoted ")"))))

(define (regexp-replace-quote text)
  (regexp-replace* #rx"[&\\]" text "\\\\&"))
