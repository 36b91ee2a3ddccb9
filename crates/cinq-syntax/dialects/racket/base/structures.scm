;; Structures. `struct` itself is expanded in Rust.

;; The machine calls this in place of a constructor whose type has guards.
(define (%construct type name guards . fields)
  (if (null? guards)
      (%list->record type fields)
      (let*-values (((own later) (split-at fields (caar guards)))
                    (checked (apply (cdar guards) (append own (list name)))))
        (apply %construct type name (cdr guards) (append checked later)))))

;; (struct-copy type value (field new-value) …)
(define-syntax-rule (struct-copy type value (field option ... new) ...)
  (%copy-structure type value (cons (%field-index type 'field) new) ...))

(define (%copy-structure constructor original . changes)
  (unless (%record-of? original constructor)
    (raise-argument-error 'struct-copy (format "~a?" (object-name constructor)) original))
  (apply constructor
         (build-list (procedure-arity constructor)
                     (lambda (index)
                       (let ((change (assv index changes)))
                         (if change (cdr change) (%record-ref original index)))))))

(define (struct? value)
  (and (record? value) (cadr (%record->list value))))

(define (struct->vector value)
  (match (%record->list (%require 'struct->vector record? value))
    ((list* name open? fields)
     (list->vector (cons (symbol-append 'struct: name) (if open? fields '(...)))))))
