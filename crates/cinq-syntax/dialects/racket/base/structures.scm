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

;; The machine calls this in place of a primitive that must print structures which have writers of
;; their own. `wanted` lists (structure writer mode). The primitive then finds their texts in force.
(define (%print-with-writers known wanted primitive . arguments)
  (let ((texts (if known (hash-copy known) (make-hasheq))))
    (for ((entry (in-list wanted)))
      (match-let* (((list structure writer mode) entry)
                   (text (%within (%extent-with-parameter (%extent) '%texts #f)
                                  (lambda ()
                                    (call-with-output-string (lambda (port) (writer structure port mode)))))))
        (hash-update! texts structure (lambda (others) (cons (cons mode text) others)) '())))
    (%within (%extent-with-parameter (%extent) '%texts texts) (lambda () (apply primitive arguments)))))

;; racket/struct.
(define (make-constructor-style-printer name-of fields-of)
  (lambda (structure port mode)
    (let ((prints? (eqv? mode 0)))
      (fprintf port (if prints? "(~a" "#<~a:") (name-of structure))
      (for ((field (fields-of structure)))
        (fprintf port (cond (prints? " ~v") (mode " ~s") (else " ~a")) field))
      (display (if prints? ")" ">") port))))

(define (struct->list structure)
  (cddr (%record->list (%require 'struct->list struct? structure))))
