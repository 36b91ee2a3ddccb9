;; What procedures accept, and keywords.

(define (keyword? value)
  (and (symbol? value) (string-prefix? (symbol->string value) "#:")))

(define (keyword->string keyword)
  (substring (symbol->string (%require 'keyword->string keyword? keyword)) 2))

(define (string->keyword text)
  (string->symbol (string-append "#:" text)))

(define (keyword<? . keywords)
  (apply string<? (map keyword->string keywords)))

;; The keyword arguments are an association list, as a parameter marked #:%all gets them.
(define (%apply/keywords f keywords arguments)
  (if (null? keywords)
      (apply f arguments)
      (apply %call/keywords
             (append (map car keywords) (map (lambda (argument) #f) arguments))
             f
             (append (map cdr keywords) arguments))))

(define (keyword-apply f keywords values #:%all more . arguments)
  (%apply/keywords f (append (map cons keywords values) more) (apply list* arguments)))

(declare-tail-calling %apply/keywords keyword-apply)

(define (make-keyword-procedure f [plain (lambda arguments (apply f '() '() arguments))])
  (lambda (#:%all given . arguments)
    (let ((sorted (sort given keyword<? #:key car)))
      (if (null? given)
          (apply plain arguments)
          (apply f (map car sorted) (map cdr sorted) arguments)))))

;; A procedure that calls f, has this name, and says that it accepts what `original` does.
(define (%named name f original)
  (%list->record (%record-type name '(procedure mark original) 'opaque #f #f 0)
                 (list f '%named original)))

(define (%original f)
  (match (and (record? f) (%record->list f))
    ((list _ _ _ '%named original) (%original original))
    (_ f)))

(define (procedure-rename f name)
  (%named name (%expect 'procedure-rename 'procedure f) f))

(define (object-name value)
  (cond ((regexp? value) (%regexp-source value))
        ((record? value) (car (%record->list value)))
        (else (scheme::object-name value))))

(struct arity-at-least (value) #:transparent)
(define make-arity-at-least arity-at-least)

(define (%accepts? ranges count)
  (ormap (lambda (range) (and (<= (car range) count) (or (not (cdr range)) (<= count (cdr range)))))
         ranges))

(define (procedure-arity f)
  (let* ((ranges (%arities (%original (%expect 'procedure-arity 'procedure f))))
         (top (apply max 0 (map (lambda (range) (or (cdr range) (car range))) ranges))))
    (let lower ((count top) (open (and (%accepts? ranges (+ top 1)) (+ top 1))) (counts '()))
      (cond ((< count 0)
             (let ((all (if open (append counts (list (arity-at-least open))) counts)))
               (if (= (length all) 1) (car all) all)))
            ((not (%accepts? ranges count)) (lower (- count 1) open counts))
            ((eqv? open (+ count 1)) (lower (- count 1) count counts))
            (else (lower (- count 1) open (cons count counts)))))))

(define (procedure-arity-includes? f count [keywords-too? #f])
  (%expect 'procedure-arity-includes? 'procedure f)
  (and (%accepts? (%arities (%original f)) (%expect 'procedure-arity-includes? 'count count))
       (or (and keywords-too? #t) (not (ormap cdr (%keywords-of f))))))

(define (%keywords-of f)
  (filter pair? (%keyword-slots (%original f))))

(define (procedure-keywords f)
  (let ((slots (sort (%keywords-of (%expect 'procedure-keywords 'procedure f)) keyword<? #:key car)))
    (values (map car (filter cdr slots)) (and (not (assq '#:%all slots)) (map car slots)))))

(define (compose . procedures)
  (%composed 'compose (lambda (outer results) (apply outer (%values->list results))) procedures))

(define (compose1 . procedures)
  (%composed 'compose1 (lambda (outer result) (outer result)) procedures))

(define (%composed who pass procedures)
  (apply %expect who 'procedure values procedures)
  (reduce-right (lambda (outer inner)
                  (define (composed #:%all keywords . arguments)
                    (pass outer (%apply/keywords inner keywords arguments)))
                  (%named 'composed composed inner))
                values
                procedures))
