;; What `--dialect mit` changes among the procedures.

;; The machine's own errors, in MIT Scheme's words.
(define (condition/report-string condition)
  (let* ((message (error-object-message condition))
         (irritants (error-object-irritants condition))
         (colon (and (string? message) (string-index message #\:)))
         (who (and colon (string-head message colon)))
         (culprit (and (pair? irritants) (car irritants))))
    (case (%error-kind condition)
      ((unbound) (format "Unbound variable: ~s" culprit))
      ((arithmetic) (format "Division by zero signalled by ~a." who))
      ((range)
       (if (member who '("vector-ref" "vector-set!"))
           (format "The object ~s, passed as the second argument to ~a, is not in the correct range." culprit who)
           (scheme::condition/report-string condition)))
      ((type)
       (cond ((member who '("car" "cdr"))
              (format "The object ~s, passed as the first argument to ~a, is not the correct type." culprit who))
             ((string-search-forward "not a procedure" message 0)
              (format "The object ~s is not applicable." culprit))
             (else (scheme::condition/report-string condition))))
      (else (scheme::condition/report-string condition)))))

;; What is read from the console folds case, as the program's text does.
(define (read . port)
  (let fold ((datum (apply scheme::read port)))
    (cond ((symbol? datum) (string->symbol (string-foldcase (symbol->string datum))))
          ((pair? datum) (cons (fold (car datum)) (fold (cdr datum))))
          ((vector? datum) (vector-map fold datum))
          (else datum))))

(define (make-vector size . fill) (scheme::make-vector size (%option 'make-vector fill #f)))
