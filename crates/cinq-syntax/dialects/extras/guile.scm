;; Names from Guile.

(define acons alist-cons)

(define (%entry-value entry) (and entry (cdr entry)))

(define (assq-ref entries key) (%entry-value (assq key entries)))

(define (assv-ref entries key) (%entry-value (assv key entries)))

(define (assoc-ref entries key) (%entry-value (assoc key entries)))

(define (%with-entry entry entries key value)
  (cond (entry (set-cdr! entry value) entries)
        (else (acons key value entries))))

(define (assq-set! entries key value) (%with-entry (assq key entries) entries key value))

(define (assv-set! entries key value) (%with-entry (assv key entries) entries key value))

(define (assoc-set! entries key value) (%with-entry (assoc key entries) entries key value))

(define (assq-remove! entries key) (delq (assq key entries) entries))

(define (assv-remove! entries key) (delq (assv key entries) entries))

(define (assoc-remove! entries key) (delq (assoc key entries) entries))

(define (hashq-ref table key . default)
  (hash-table-ref/default table key (%option 'hash-ref default #f)))

(define (hashq-set! table key value)
  (hash-table-set! table key value)
  value)

(define hashq-remove! hash-table-delete!)
(define hashv-ref hashq-ref)
(define hashv-set! hashq-set!)
(define hashv-remove! hash-table-delete!)

(define (hash-map->list receiver table)
  (map (lambda (entry) (receiver (car entry) (cdr entry))) (hash-table->alist table)))

(define (hash-fold combine start table) (hash-table-fold table combine start))

(define (and=> value receiver) (and value (receiver value)))

(define (string-concatenate texts) (apply string-append texts))

(define (string-tokenize text)
  (remove string-null? (string-split (string-map (lambda (c) (if (char-whitespace? c) #\space c)) text) #\space)))

(define (%char-test test) (if (char? test) (lambda (char) (char=? char test)) test))

(define (string-count text test) (count (%char-test test) (string->list text)))

(define (string-filter test text) (list->string (filter (%char-test test) (string->list text))))

(define (string-delete test text) (list->string (remove (%char-test test) (string->list text))))

(define (string-every test text) (every (%char-test test) (string->list text)))

(define (string-any test text) (any (%char-test test) (string->list text)))

(define (string-rindex text test)
  (let ((back (list-index (%char-test test) (reverse (string->list text)))))
    (and back (- (string-length text) back 1))))

(define (string-fold combine start text) (fold combine start (string->list text)))

(define (string-take-right text count) (string-tail text (- (string-length text) count)))

(define (string-drop-right text count) (string-head text (- (string-length text) count)))

(define (object->string value) (~s value))

(define internal-time-units-per-second (jiffies-per-second))
(define get-internal-real-time current-jiffy)
(define get-internal-run-time current-jiffy)
(define force-output flush-output)
(define simple-format format)
