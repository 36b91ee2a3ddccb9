;; Names from Chez Scheme and R6RS.

(define (make-hashtable hash same? . size) (make-hash-table same?))

(define (make-eq-hashtable . size) (make-strong-eqv-hash-table))

(define make-eqv-hashtable make-eq-hashtable)
(define hashtable? hash-table?)
(define hashtable-set! hash-table-set!)
(define hashtable-ref hash-table-ref/default)
(define hashtable-update! hash-table-update!/default)
(define hashtable-delete! hash-table-delete!)
(define hashtable-contains? hash-table-contains?)
(define hashtable-size hash-table-size)
(define hashtable-clear! hash-table-clear!)

(define (hashtable-copy table . mutable?) (hash-table-copy table))

(define (hashtable-keys table) (list->vector (hash-table-keys table)))

(define (hashtable-values table) (list->vector (hash-table-values table)))

(define (hashtable-cells table) (list->vector (hash-table->alist table)))

(define (hashtable-entries table) (values (hashtable-keys table) (hashtable-values table)))

;; The remainder of these divisions is never negative.
(define (div a b)
  (if (< b 0) (ceiling (/ a b)) (floor (/ a b))))

(define (mod a b) (- a (* b (div a b))))

(define (div-and-mod a b) (values (div a b) (mod a b)))

;; The remainder of these is as near to zero as can be.
(define (div0 a b) (div (+ a (/ (abs b) 2)) b))

(define (mod0 a b) (- a (* b (div0 a b))))

(define (div0-and-mod0 a b) (values (div0 a b) (mod0 a b)))

(define cpu-time current-process-milliseconds)
(define call/1cc call-with-escape-continuation)
(define exists any)
(define for-all every)
(define remp remove)
(define memp find-tail)
(define assp assf)
(define condition-irritants error-object-irritants)
(define message-condition? error-object?)
(define irritants-condition? error-object?)
(define assertion-violation error)
(define logand bitwise-and)
(define logor bitwise-ior)
(define logior bitwise-ior)
(define logxor bitwise-xor)
(define lognot bitwise-not)
(define ash arithmetic-shift)
(define bitwise-arithmetic-shift arithmetic-shift)
(define bitwise-arithmetic-shift-left arithmetic-shift)

(define (bitwise-arithmetic-shift-right n places) (arithmetic-shift n (- places)))

(define (errorf who template . arguments)
  (let ((message (apply format template arguments)))
    (if who (error who "~a" message) (error message))))

(define (vector-sort before? items) (list->vector (sort (vector->list items) before?)))

(define (vector-sort! before? items) (vector-copy! items 0 (vector-sort before? items)))

(define (put-string port text) (write-string text port))

(define (put-char port char) (write-char char port))

(define (get-line port) (read-line port))

;; `(error 'who "text")` has the message "who: text".
(define (%who-end condition)
  (let* ((message (error-object-message condition)) (space (string-index message #\space)))
    (and space (> space 1) (char=? (string-ref message (- space 1)) #\:) (- space 1))))

(define (condition-message condition)
  (let ((end (%who-end condition)))
    (string-tail (error-object-message condition) (if end (+ end 2) 0))))

(define (who-condition? value) (and (error-object? value) (%who-end value) #t))

(define (condition-who condition)
  (string->symbol (string-head (error-object-message condition) (or (%who-end condition) 0))))
