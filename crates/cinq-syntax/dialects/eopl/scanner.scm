;; SLLGEN's scanners. A token is a list of its class, its datum and its line.

;; A source is a pair of the text so far and the port that holds more, or #f.
(define (%char-at source at)
  (cond ((< at (string-length (car source))) (string-ref (car source) at))
        ((cdr source)
         (let ((line (read-line (cdr source))))
           (if (eof-object? line)
               (set-cdr! source #f)
               (set-car! source (string-append (car source) line "\n")))
           (%char-at source at)))
        (else #f)))

;; The places where a match of the regular expressions, one after another, can end.
(define (%after-all regexps source starts)
  (if (or (null? regexps) (null? starts))
      starts
      (%after-all (cdr regexps) source (%after (car regexps) source starts))))

(define (%after regexp source starts)
  (define (join ends all)
    (cond ((null? ends) all)
          ((memv (car ends) all) (join (cdr ends) all))
          (else (join (cdr ends) (cons (car ends) all)))))
  (case (and (pair? regexp) (car regexp))
    ((concat) (%after-all (cdr regexp) source starts))
    ((or)
     (let try ((choices (cdr regexp)) (all '()))
       (if (null? choices)
           all
           (try (cdr choices) (join (%after (car choices) source starts) all)))))
    ((arbno)
     (let repeat ((new starts) (all starts))
       (let ((more (join (%after-all (cdr regexp) source new) all)))
         (if (eq? more all) all (repeat (%before more all) more)))))
    (else
     (let each ((starts starts) (ends '()))
       (if (null? starts)
           ends
           (let ((end (%after-one regexp source (car starts))))
             (each (cdr starts) (if end (cons end ends) ends))))))))

(define (%before items tail)
  (if (eq? items tail) '() (cons (car items) (%before (cdr items) tail))))

(define (%after-one regexp source at)
  (if (string? regexp)
      (let compare ((index 0))
        (cond ((= index (string-length regexp)) (+ at index))
              ((eqv? (string-ref regexp index) (%char-at source (+ at index))) (compare (+ index 1)))
              (else #f)))
      (let ((char (%char-at source at)))
        (and char
             (cond ((eq? regexp 'letter) (char-alphabetic? char))
                   ((eq? regexp 'digit) (char-numeric? char))
                   ((eq? regexp 'whitespace) (char-whitespace? char))
                   ((pair? regexp) (not (eqv? char (cadr regexp))))
                   (else (or (eq? regexp 'any) (eqv? regexp char))))
             (+ at 1)))))

;; For each first character, the classes to try. Of two matches of one length the earlier wins, so
;; the grammar's literals come first, then strings, symbols, numbers and what is skipped.
(define (%classes specification literals)
  (define (with-action . actions)
    (filter (lambda (class) (memq (caddr class) actions)) specification))
  (define table (make-strong-eqv-hash-table))
  (define others
    (append (with-action 'string 'make-string) (with-action 'symbol 'make-symbol)
            (with-action 'number 'make-number) (with-action 'skip)))
  (for-each (lambda (text)
              (let ((key (string-ref text 0)) (class (list (car literals) (list text) 'string)))
                (hash-table-set! table key (cons class (hash-table-ref/default table key others)))))
            (cadr literals))
  (lambda (char) (hash-table-ref/default table char others)))

;; A procedure that gives the next token. The tokens end where no class matches.
(define (%tokens classes source line)
  (define at 0)
  (define (take! end)
    (let ((text (substring (car source) at end)))
      (set! at end)
      (set! line (+ line (length (string-search-all "\n" text))))
      text))
  (define (next)
    (let try ((left (classes (%char-at source at))) (best #f) (end at))
      (cond ((pair? left)
             (let ((reach (apply max at (%after-all (cadar left) source (list at)))))
               (if (> reach end) (try (cdr left) (car left) reach) (try (cdr left) best end))))
            ((not best) (list 'end-marker #f line))
            (else
             (let* ((first-line line) (text (take! end)))
               (case (caddr best)
                 ((skip) (next))
                 ((symbol make-symbol) (list (car best) (string->symbol text) first-line))
                 ((number make-number) (list (car best) (string->number text) first-line))
                 (else (list (car best) text first-line))))))))
  next)

(define (%string-tokens classes text)
  (%expect 'scanning 'string text)
  (%tokens classes (cons text #f) 1))

(define (%port-tokens classes port)
  (%expect 'scanning 'port port)
  (%tokens classes (cons "" port) 0))

(define (%string-scanner specification literals)
  (let ((classes (%classes specification literals)))
    (lambda (text)
      (let ((next (%string-tokens classes text)))
        (let gather ((tokens '()))
          (let ((token (next)))
            (if (eq? (car token) 'end-marker) (reverse tokens) (gather (cons token tokens)))))))))

(define (%stream-scanner specification literals)
  (let ((classes (%classes specification literals)))
    (lambda (port) (%port-tokens classes port))))
