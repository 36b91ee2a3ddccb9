;; The family of `match`. Patterns are expanded in Rust, by %match.

(define-native %match match match-define)

(define-syntax app (syntax-rules ()))

;; (match* (value …) ((pattern …) body …) …)
(define-syntax-rule (match* (value ...) clause ...) (%match match* (value ...) clause ...))

;; (match-lambda (pattern body …) …)
(define-syntax-rule (match-lambda (pattern form more ...) ...)
  (lambda (value) (%match match-lambda (value) ((pattern) form more ...) ...)))

;; (match-lambda* (pattern body …) …)
(define-syntax-rule (match-lambda* (pattern form more ...) ...)
  (lambda values (%match match-lambda* (values) ((pattern) form more ...) ...)))

;; (match-lambda** ((pattern …) body …) …)
(define-syntax-rule (match-lambda** (patterns . body) clause ...)
  (%matching-procedure match-lambda** patterns () (patterns . body) clause ...))

;; Makes a parameter for each of the first clause's patterns.
(define-syntax %matching-procedure
  (syntax-rules ()
    ((_ who () names . clauses) (lambda names (%match who names . clauses)))
    ((_ who (pattern . patterns) names . clauses)
     (%matching-procedure who patterns (value . names) . clauses))))

;; (match/values values ((pattern …) body …) …)
(define-syntax-rule (match/values results (patterns . body) clause ...)
  (call-with-values (%lambda () results)
                    (%matching-procedure match/values patterns () (patterns . body) clause ...)))

;; (match-let ((pattern value) …) body …)
(define-syntax match-let
  (syntax-rules ()
    ((_ ((pattern value) ...) form more ...) (%match match-let (value ...) ((pattern ...) form more ...)))
    ((_ name ((pattern value) ...) form more ...)
     ((letrec ((name (%matching-procedure match-let (pattern ...) () ((pattern ...) form more ...)))) name)
      value ...))))

;; (match-let* ((pattern value) …) body …)
(define-syntax match-let*
  (syntax-rules ()
    ((_ () form more ...) (let () form more ...))
    ((_ ((pattern value) binding ...) form more ...)
     (%match match-let* (value) ((pattern) (match-let* (binding ...) form more ...))))))

;; (match-let-values (((pattern …) values) …) body …)
(define-syntax-rule (match-let-values (((pattern ...) results) ...) form more ...)
  (%match match-let-values ((%values->list results) ...) (((list pattern ...) ...) form more ...)))

;; (match-let*-values (((pattern …) values) …) body …)
(define-syntax-rule (match-let*-values (((pattern ...) results) ...) form more ...)
  (match-let* (((list pattern ...) (%values->list results)) ...) form more ...))

;; (match-letrec ((pattern value) …) body …)
(define-syntax-rule (match-letrec ((pattern value) ...) form more ...)
  (let () (match-define pattern value) ... (let () form more ...)))

;; (match-define-values (pattern …) values)
(define-syntax-rule (match-define-values (pattern ...) results)
  (match-define (list pattern ...) (%values->list results)))

;; (define/match (name parameter …) ((pattern …) body …) …)
(define-syntax-rule (define/match (head . parameters) clause ...)
  (define (head . parameters) (%match-parameters head parameters () clause ...)))

;; Gathers the parameters' names, past keywords and defaults, and outwards through a curried header.
(define-syntax %match-parameters
  (syntax-rules ()
    ((_ (head parameter ...) parameters () . clauses)
     (%match-parameters head (parameter ... . parameters) () . clauses))
    ((_ who () names . clauses) (%match who names . clauses))
    ((_ who ((name default) . parameters) (known ...) . clauses)
     (%match-parameters who parameters (known ... name) . clauses))
    ((_ who (name . parameters) (known ...) . clauses)
     (%match-parameters who parameters (known ... name) . clauses))
    ((_ who rest (known ...) . clauses) (%match who (known ... rest) . clauses))))

(define exn:misc:match? racket/exceptions::exn:misc:match?)

(define (%no-match who . subjects)
  (raise (racket/exceptions::exn:misc:match
          (format "~a: no matching clause for ~e" who (if (= (length subjects) 1) (car subjects) subjects))
          %marks)))

;; A matcher takes a value, and gives a list of its variables' values or #f.

;; Matches as many items as it can with `each`, which has `count` variables, and then gives items
;; back until `after` matches what is left.
(define (%match-repeated items least count each after)
  (define (give-back rows tails taken)
    (and (>= taken least)
         (let ((later (after (car tails))))
           (cond (later (append (%columns rows count) later))
                 (else (and (pair? rows) (give-back (cdr rows) (cdr tails) (- taken 1))))))))
  (let take ((rows '()) (tails (list items)) (taken 0))
    (let ((row (and (pair? (car tails)) (each (caar tails)))))
      (if row
          (take (cons row rows) (cons (cdar tails) tails) (+ taken 1))
          (give-back rows tails taken)))))

;; The rows come last first.
(define (%columns rows count)
  (fold (lambda (row columns) (scheme::map cons row columns)) (scheme::make-list count '()) rows))

;; Each matcher takes one item, and the last takes the list of those that are left.
(define (%match-unordered items matchers)
  (if (null? (cdr matchers))
      ((car matchers) items)
      (let try ((passed '()) (items items))
        (and (pair? items)
             (let* ((own ((car matchers) (car items)))
                    (later (and own (%match-unordered (append-reverse passed (cdr items)) (cdr matchers)))))
               (if later (append own later) (try (cons (car items) passed) (cdr items))))))))
