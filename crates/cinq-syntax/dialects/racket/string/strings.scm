;; racket/string. A separator is a string or a regular expression.

(define string-prefix? racket:string-prefix?)
(define string-suffix? racket:string-suffix?)

(define (string-append* . parts)
  (apply string-append (apply list* parts)))

(define (string-join parts [separator " "] #:before-first [opening ""]
                     #:before-last [last-separator separator] #:after-last [closing ""])
  (unless (and (list? parts) (andmap string? parts))
    (raise-argument-error 'string-join "(listof string?)" parts))
  (string-append opening
                 (if (and (pair? parts) (pair? (cdr parts)))
                     (string-append (scheme::string-join (drop-right parts 1) separator)
                                    last-separator
                                    (last parts))
                     (string-append* parts))
                 closing))

;; Where the separator stands in the text, in the form of a regular expression's matches.
(define (%separators who separator text repeats?)
  (define (apart starts)
    (for/fold ((found '()) #:result (reverse found))
              ((start (in-list starts)) #:unless (and (pair? found) (< start (cdaar found))))
      (cons (list (cons start (+ start (string-length separator)))) found)))
  (let ((found (if (string? separator)
                   (apart (string-search-all separator (%expect who 'string text)))
                   (%matches who separator text 0 #f #t))))
    (if repeats? (%runs found) found)))

;; Joins the matches that touch.
(define (%runs matches)
  (foldr (lambda (match later)
           (if (and (pair? later) (= (cdar match) (caaar later)))
               (cons (list (cons (caar match) (cdaar later))) (cdr later))
               (cons match later)))
         '()
         matches))

(define (string-trim text [separator #f] #:left? [left? #t] #:right? [right? #t] #:repeat? [repeats? #f])
  (%expect 'string-trim 'string text)
  (if separator
      (let* ((size (string-length text))
             (found (%map car (%separators 'string-trim separator text repeats?)))
             (from (if (and left? (pair? found) (= (caar found) 0)) (cdar found) 0))
             (to (cond ((not right?) size)
                       ((and (string? separator) (not repeats?) (string-suffix? text separator))
                        (- size (string-length separator)))
                       ((and (pair? found) (= (cdr (last found)) size)) (car (last found)))
                       (else size))))
        (substring text from (max from to)))
      ((if right? string-trim-right values) (if left? (string-trim-left text) text))))

(define (string-split text [separator #f] #:trim? [trims? #t] #:repeat? [repeats? #f])
  (let ((text (if trims? (string-trim text separator #:repeat? repeats?) text)))
    (cond ((string=? text "") '())
          ((and trims? (not separator)) (scheme::string-split text))
          (else (%gaps text 0 #f (%separators 'string-split (or separator #px"\\s+") text repeats?))))))

(define (string-replace text old new #:all? [all? #t])
  (%expect 'string-replace 'string text new)
  (let ((found (%separators 'string-replace old text #f)))
    (string-join (%gaps text 0 #f (if (or all? (null? found)) found (list (car found)))) new)))

(define (string-normalize-spaces text [separator #f] [space " "] #:trim? [trims? #t] #:repeat? [repeats? #f])
  (string-join (string-split text separator #:trim? trims? #:repeat? repeats?) space))
