;; The procedures to which Guile gives another meaning than the common library does.

(define (make-hash-table . size) (make-equal-hash-table))

(define hash-ref hashq-ref)
(define hash-set! hashq-set!)
(define hash-remove! hash-table-delete!)
(define hash-clear! hash-table-clear!)

(define (hash-for-each receiver table) (hash-table-walk table receiver))

(define (hash-count holds? table) (count values (hash-map->list holds? table)))

(define (string-split text separator)
  (let ((splits? (%char-test separator)))
    (let split ((at (string-length text)) (end (string-length text)) (parts '()))
      (cond ((= at 0) (cons (substring text 0 end) parts))
            ((splits? (string-ref text (- at 1)))
             (split (- at 1) (- at 1) (cons (substring text at end) parts)))
            (else (split (- at 1) end parts))))))

(define string-trim-both scheme::string-trim)
(define string-trim string-trim-left)
(define raise-exception raise)
(define exception-message error-object-message)
(define exception-irritants error-object-irritants)
(define pretty-print racket/pretty::pretty-write)

(define (dirname path)
  (let ((folder (directory-namestring path)))
    (cond ((string-null? folder) ".") ((string=? folder "/") folder) (else (string-drop-right folder 1)))))

;; What is thrown is an error whose message is this very string.
(define %thrown (string-copy "uncaught throw to"))

(define (throw key . arguments)
  (apply error %thrown key arguments))

;; The key and the arguments that a handler gets for what was raised.
(define (%as-thrown raised)
  (cond ((not (error-object? raised)) (list '%exception raised))
        ((eq? (error-object-message raised) %thrown) (error-object-irritants raised))
        (else
         (let ((irritants (error-object-irritants raised)))
           (list (case (%error-kind raised)
                   ((type) 'wrong-type-arg)
                   ((range) 'out-of-range)
                   ((arity) 'wrong-number-of-args)
                   ((unbound) 'unbound-variable)
                   ((arithmetic) 'numerical-overflow)
                   (else 'misc-error))
                 #f
                 (string-concatenate (cons "~A" (map (const " ~S") irritants)))
                 (cons (error-object-message raised) irritants)
                 #f)))))

(define (catch key thunk handler)
  (guard (raised ((or (eq? key #t) (eq? key (car (%as-thrown raised))))
                  (apply handler (%as-thrown raised))))
    (thunk)))

(define (with-exception-handler handler thunk . options)
  (let ((unwind (%given 'unwind? options)))
    (if (and unwind (cadr unwind))
        (guard (raised (#t (handler raised))) (thunk))
        (scheme::with-exception-handler handler thunk))))

(define (string-replace text part . range)
  (let ((start (if (pair? range) (car range) 0))
        (end (if (> (length range) 1) (cadr range) (string-length text))))
    (string-append (string-head text start) part (string-tail text end))))

(define (make-vector size . fill) (scheme::make-vector size (%option 'make-vector fill (void))))

(define (exp z) (inexact (scheme::exp z)))

(define (log z) (inexact (scheme::log z)))

(define (primitive-eval form) (eval form (interaction-environment)))
