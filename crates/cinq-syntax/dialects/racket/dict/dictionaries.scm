;; racket/dict. A dictionary is a hash table, a vector or an association list.

(define (dict? value)
  (or (hash? value) (vector? value) (and (list? value) (andmap pair? value))))

(define (dict-mutable? dict) (if (hash? dict) (%mutable-table? dict) (vector? dict)))
(define (dict-can-functional-set? dict) (not (dict-mutable? dict)))
(define (dict-can-remove-keys? dict) (not (vector? dict)))

(define (dict->list dict)
  (cond ((hash? (%require 'dict->list dict? dict)) (hash->list dict))
        ((vector? dict) (for/list ((value (in-vector dict)) (key (in-naturals))) (cons key value)))
        (else dict)))

(define (%entry who dict key)
  (cond ((hash? dict) (and (%table-has? dict key) (cons key (%table-ref dict key #f))))
        ((vector? dict)
         (and (exact-nonnegative-integer? key) (< key (vector-length dict)) (cons key (vector-ref dict key))))
        (else (assoc key (%require who dict? dict)))))

(define (%lookup who dict key default)
  (let ((entry (%entry who dict key)))
    (cond (entry (cdr entry))
          ((null? default) (%refuse "~a: no value for key: ~e in: ~e" who key dict))
          ((procedure? (%option who default #f)) ((car default)))
          (else (car default)))))

(define (dict-ref dict key . default) (%lookup 'dict-ref dict key default))
(define (dict-has-key? dict key) (and (%entry 'dict-has-key? dict key) #t))

(define (dict-set dict key value)
  (if (hash? dict)
      (hash-set dict key value)
      (let-values (((before after) (break (lambda (entry) (equal? (car entry) key))
                                          (%expect 'dict-set 'list dict))))
        (append before (list (cons key value)) (if (null? after) after (cdr after))))))

(define (dict-remove dict key)
  (if (hash? dict)
      (hash-remove dict key)
      (filter-not (lambda (entry) (equal? (car entry) key)) (%expect 'dict-remove 'list dict))))

(define (dict-set! dict key value)
  (if (vector? dict) (vector-set! dict key value) (hash-set! (%expect 'dict-set! 'table dict) key value)))

(define (dict-remove! dict key) (hash-remove! (%expect 'dict-remove! 'table dict) key))
(define (dict-clear! dict) (hash-clear! (%expect 'dict-clear! 'table dict)))
(define (dict-clear dict) (if (list? dict) '() (hash-clear dict)))
(define (dict-copy dict) (cond ((hash? dict) (hash-copy dict)) ((vector? dict) (vector-copy dict)) (else dict)))

(define (dict-set* dict . parts)
  (foldl (lambda (entry dict) (dict-set dict (car entry) (cdr entry))) dict (%entries 'dict-set* parts)))

(define (dict-set*! dict . parts)
  (for-each (lambda (entry) (dict-set! dict (car entry) (cdr entry))) (%entries 'dict-set*! parts)))

(define (dict-ref! dict key default)
  (unless (dict-has-key? dict key) (dict-set! dict key (dict-ref dict key default)))
  (dict-ref dict key))

(define (dict-update dict key update . default)
  (dict-set dict key (update (%lookup 'dict-update dict key default))))

(define (dict-update! dict key update . default)
  (dict-set! dict key (update (%lookup 'dict-update! dict key default))))

(define (dict-count dict) (if (hash? dict) (hash-count dict) (length (dict->list dict))))
(define (dict-empty? dict) (= (dict-count dict) 0))
(define (dict-keys dict) (%map car (dict->list dict)))
(define (dict-values dict) (%map cdr (dict->list dict)))
(define (dict-map dict f) (%map (lambda (entry) (f (car entry) (cdr entry))) (dict->list dict)))
(define (dict-for-each dict f) (for-each (lambda (entry) (f (car entry) (cdr entry))) (dict->list dict)))
(define (in-dict dict) (in-list (%map %pair->values (dict->list dict))))
(define (in-dict-keys dict) (in-list (dict-keys dict)))
(define (in-dict-values dict) (in-list (dict-values dict)))
(define (in-dict-pairs dict) (in-list (dict->list dict)))
