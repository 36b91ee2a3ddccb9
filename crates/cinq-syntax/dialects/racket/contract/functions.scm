;; Contracts for procedures, which are checked at each call.

;; (-> domain … range)
(define-syntax-rule (-> domain ... range)
  (%arrow* (%domains domain ...) (%domains) #f (%range range)))

;; (->* (domain …) (optional …) range)
(define-syntax ->*
  (syntax-rules (#:rest)
    ((_ required #:rest rest range) (->* required () #:rest rest range))
    ((_ required range) (->* required () range))
    ((_ (required ...) (optional ...) #:rest rest range)
     (%arrow* (%domains required ...) (%domains optional ...) rest (%range range)))
    ((_ required optional range) (->* required optional #:rest #f range))))

;; The contracts of the results, or #f for `any`.
(define-syntax %range
  (syntax-rules (any values)
    ((_ any) #f)
    ((_ (values range ...)) (list range ...))
    ((_ range) (list range))))

(define (%domains #:%all keywords . contracts)
  (cons contracts keywords))

(define (%arrow* required optional rest ranges)
  (%arrow (car required) (car optional) rest (append (cdr required) (cdr optional)) ranges))

(define predicate/c (%list->record %contract-type (list procedure? 'predicate/c #f %as-predicate)))

(define (%as-predicate value blame)
  (%enforce (-> any/c boolean?) value blame))

(define (%arrow required optional rest keywords ranges)
  (let* ((domains (map %coerce (append required optional)))
         (keywords (map (lambda (entry) (cons (car entry) (%coerce (cdr entry)))) keywords))
         (rest (and rest (%coerce rest)))
         (ranges (and ranges (map %coerce ranges)))
         (least (length required)))
    (define (fits? f) (and (procedure? f) (procedure-arity-includes? f least #t)))
    (%contract fits?
               (%arrow-name domains least rest keywords ranges)
               #f
               (lambda (f blame)
                 (unless (fits? f)
                   (%blame-in-words blame
                                    (if (procedure? f)
                                        (format "a procedure that accepts ~a non-keyword argument~a"
                                                least (if (= least 1) "" "s"))
                                        "a procedure")
                                    f))
                 (%named (or (object-name f) (car blame))
                         (%checking-calls f blame domains least rest keywords ranges)
                         f)))))

(define (%arrow-name domains least rest keywords ranges)
  (let ((names (map %name-of domains))
        (named (append-map (lambda (entry) (list (car entry) (%name-of (cdr entry)))) keywords))
        (range (match ranges
                 (#f 'any)
                 ((list only) (%name-of only))
                 (_ (cons 'values (map %name-of ranges))))))
    (if (or rest (< least (length domains)))
        `(->* ,(take names least) (,@(drop names least) ,@named) ,@(if rest (list '#:rest (%name-of rest)) '()) ,range)
        `(-> ,@names ,@named ,range))))

(define (%checking-calls f blame domains least rest keywords ranges)
  (define (argument contract value place)
    (%enforce contract value (%inside (%swapped blame) (format "the ~a argument of" place))))
  (define (positional arguments domains n)
    (cond ((null? domains) (if rest (argument rest arguments "rest") arguments))
          ((null? arguments) '())
          (else (cons (argument (car domains) (car arguments) (%ordinal n))
                      (positional (cdr arguments) (cdr domains) (+ n 1))))))
  (define (named entry)
    (let ((own (assq (car entry) keywords)))
      (unless own (%refuse "~a: it does not take the keyword argument ~a" (car blame) (car entry)))
      (cons (car entry) (argument (cdr own) (cdr entry) (car entry)))))
  (define (results all)
    (unless (= (length all) (length ranges))
      (%blame-in-words (%inside blame "the range of") (format "~a values" (length ranges)) all))
    (apply values (map (lambda (range value) (%enforce range value (%inside blame "the range of"))) ranges all)))
  (lambda (#:%all given . arguments)
    (unless (<= least (length arguments) (if rest +inf.0 (length domains)))
      (raise (exn:fail:contract:arity (%arity-mismatch (car blame) least (length arguments)) %marks)))
    (let ((arguments (positional arguments domains 1)) (given (map named given)))
      (if ranges
          (results (%values->list (%apply/keywords f given arguments)))
          (%apply/keywords f given arguments)))))
