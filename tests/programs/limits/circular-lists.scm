;; No primitive walks a circular list for ever.
(define ring (circular-list '(a) '(b) '(c)))
(define (faults? f . arguments) (guard (e ((error-object? e) #t)) (apply f arguments) #f))
(remove (lambda (f) (faults? f ring))
        (list length reverse list-copy last last-pair except-last-pair list->vector list->string
              delete-duplicates concatenate alist-copy zip unzip1 shuffle string-join make-hash))
;=> ()
(remove (lambda (f) (faults? f 'z ring))
        (list memq memv member assq assv assoc delete delq remq alist-delete))
;=> ()
(remove (lambda (f) (faults? f ring '(1))) (list append append! append-reverse index-of)) ;=> ()
(list (faults? take-right ring 1) (faults? list-tail ring (expt 10 30))) ;=> (#t #t)
(list (list? ring) (assq 'c ring) (list-head ring 4)) ;=> (#f (c) ((a) (b) (c) (a)))
