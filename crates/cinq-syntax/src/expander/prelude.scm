;;; The built-in forms that are macros. keywords.rs lists each with its shape.
;;; Free names here always mean the library's own. %lambda makes a procedure that
;;; the variants leave lexical and by value.

;;; Procedures

(define-syntax case-lambda
  (syntax-rules ()
    ((_ (formals form more ...) ...) (%case-lambda (lambda formals form more ...) ...))))

(define-syntax thunk
  (syntax-rules ()
    ((_ form more ...) (lambda () form more ...))))

;; Takes optional parameters one by one from the list of extra arguments.
(define-syntax %optional
  (syntax-rules ()
    ((_ extra ((name default) . others) . body)
     (let ((name (if (null? extra) default (car extra)))
           (left (if (null? extra) extra (cdr extra))))
       (%optional left others . body)))
    ((_ extra () . body)
     (if (null? extra)
         (let () . body)
         (error "too many arguments; left over:" extra)))
    ((_ extra rest . body) (let ((rest extra)) . body))))

(define-syntax default-object?
  (syntax-rules ()
    ((_ name) (eq? name #!default))))

;;; Binding

(define-syntax receive
  (syntax-rules ()
    ((_ formals value form more ...)
     (call-with-values (%lambda () value) (%lambda formals form more ...)))))

(define-syntax let*-values
  (syntax-rules ()
    ((_ () form more ...) (let () form more ...))
    ((_ ((formals value)) form more ...) (receive formals value form more ...))
    ((_ ((formals value) (later-formals later) ...) form more ...)
     (receive formals value (let*-values ((later-formals later) ...) form more ...)))))

(define-syntax let-values
  (syntax-rules ()
    ((_ ((formals value)) form more ...) (receive formals value form more ...))
    ((_ ((formals value) ...) form more ...)
     (%let-values ((formals value) ...) () form more ...))))

;; Each value is wrapped in a thunk outside the scope of all the names.
(define-syntax %let-values
  (syntax-rules ()
    ((_ () bindings . body) (let*-values bindings . body))
    ((_ ((formals value) . others) (binding ...) . body)
     (let ((producer (%lambda () value)))
       (%let-values others (binding ... (formals (producer))) . body)))))

(define-syntax and-let*
  (syntax-rules ()
    ((_ ()) #t)
    ((_ () form ...) (let () form ...))
    ((_ ((name value))) value)
    ((_ ((test))) test)
    ((_ (name)) name)
    ((_ ((name value) claw ...) form ...)
     (let ((name value)) (and name (and-let* (claw ...) form ...))))
    ((_ ((test) claw ...) form ...) (and test (and-let* (claw ...) form ...)))
    ((_ (name claw ...) form ...) (and name (and-let* (claw ...) form ...)))))

(define-syntax local
  (syntax-rules ()
    ((_ (definition ...) form more ...) (let () definition ... form more ...))))

(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((name value) ...) form more ...) (%fluid-let ((name value) ...) () form more ...))))

(define-syntax %fluid-let
  (syntax-rules ()
    ((_ ((name value) . others) (binding ...) . body)
     (%fluid-let others (binding ... (name value other)) . body))
    ((_ () ((name value other) ...) . body)
     (let ((other value) ...)
       (let ((swap! (%lambda () (let ((old name)) (set! name other) (set! other old)) ... #t)))
         (dynamic-wind swap! (%lambda () . body) swap!))))))

(define-syntax %spread
  (syntax-rules ()
    ((_ procedure first (operand ...) ...) (procedure first operand ... ...))))

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) form more ...)
     (%spread %parameterize (%lambda () form more ...) (parameter value) ...))))

(define-syntax the-environment
  (syntax-rules ()
    ((_) (interaction-environment))))

(define-syntax define-namespace-anchor
  (syntax-rules ()
    ((_ name) (define name (interaction-environment)))))

;;; Promises and streams

(define-syntax delay
  (syntax-rules ()
    ((_ value) (%delay (%lambda () value)))))

(define-syntax delay-force
  (syntax-rules ()
    ((_ promise) (%delay-force (%lambda () promise)))))

(define-syntax cons-stream
  (syntax-rules ()
    ((_ head tail) (cons head (%delay (%lambda () tail))))))

(define-syntax stream-cons
  (syntax-rules ()
    ((_ head tail) (%stream-cons (%lambda () head) (%lambda () tail)))))

;;; Control

(define-syntax guard
  (syntax-rules (else)
    ((_ (name clause ... (else . otherwise)) form more ...)
     (%guard (%lambda () form more ...)
             (%lambda (name reraise) (cond clause ... (else . otherwise)))))
    ((_ (name clause ...) form more ...)
     (%guard (%lambda () form more ...)
             (%lambda (name reraise) (cond clause ... (else (reraise))))))))

(define-syntax try
  (syntax-rules (catch)
    ((_ body catch name handler) (%guard (%lambda () body) (%lambda (name reraise) handler)))))

(define-syntax throw
  (syntax-rules ()
    ((_ continuation value) (%throw continuation (%lambda () value)))))

(define-syntax with-handlers
  (syntax-rules ()
    ((_ ((predicate handler) ...) form more ...)
     (%spread %with-handlers (%lambda () form more ...) (predicate handler) ...))))

(define-syntax let/cc
  (syntax-rules ()
    ((_ name form more ...) (call-with-current-continuation (%lambda (name) form more ...)))))

(define-syntax let/ec
  (syntax-rules ()
    ((_ name form more ...) (let/cc name form more ...))))

(define-syntax amb
  (syntax-rules ()
    ((_ choice ...) (%amb (%lambda () choice) ...))))

(define-syntax begin0
  (syntax-rules ()
    ((_ result form ...) (receive results result form ... (apply values results)))))

;;; Racket's loops

;; (%for nested? total (ready ...) (clause ...) body) gives the last value of body, which
;; computes the next total. A ready clause is ((once ...) state start more? name item next).
(define-syntax %for
  (syntax-rules (#:when #:unless in-range in-naturals in-list)
    ((_ nested? total () () body) body)
    ((_ nested? total () (#:when test . clauses) body)
     (if test (%for nested? total () clauses body) total))
    ((_ nested? total () (#:unless test . clauses) body)
     (if test total (%for nested? total () clauses body)))
    ((_ #t total (ready more ...) clauses body)
     (%for #f total (ready more ...) () (%for #t total () clauses body)))
    ((_ nested? total ready ((name (in-range end)) . clauses) body)
     (%for nested? total ready ((name (in-range 0 end)) . clauses) body))
    ((_ nested? total (ready ...) ((name (in-range start end)) . clauses) body)
     (%for nested? total (ready ... (((from start) (to end)) i from (< i to) name i (+ i 1)))
           clauses body))
    ((_ nested? total (ready ...) ((name (in-range start end step)) . clauses) body)
     (%for nested? total
           (ready ... (((from start) (to end) (by step))
                       i from (if (< by 0) (> i to) (< i to)) name i (+ i by)))
           clauses body))
    ((_ nested? total ready ((name (in-naturals)) . clauses) body)
     (%for nested? total ready ((name (in-naturals 0)) . clauses) body))
    ((_ nested? total (ready ...) ((name (in-naturals start)) . clauses) body)
     (%for nested? total (ready ... (((from start)) i from #t name i (+ i 1))) clauses body))
    ((_ nested? total (ready ...) ((name (in-list items)) . clauses) body)
     (%for nested? total
           (ready ... (((all items)) left all (not (null? left)) name (car left) (cdr left)))
           clauses body))
    ((_ nested? total (ready ...) (((key value) table) . clauses) body)
     (%for nested? total
           (ready ... (((all (hash->list table))) left all (pair? left) key (caar left) (cdr left))
                      (() also all #t value (cdar also) (cdr also)))
           clauses body))
    ((_ nested? total ready ((name sequence) . clauses) body)
     (%for nested? total ready ((name (in-list (%sequence->list sequence))) . clauses) body))
    ((_ nested? total () clauses body)
     (syntax-error "a clause of `for` must be (name sequence), #:when or #:unless:" clauses))
    ((_ nested? total (((once ...) state start more? name item next) ...) clauses body)
     (let (once ... ...)
       (letrec ((for (%lambda (state ... total)
                       (if (and more? ...)
                           (for next ...
                                (let ((name item) ...) (%for nested? total () clauses body)))
                           total))))
         (for start ... total))))))

(define-syntax %fold
  (syntax-rules ()
    ((_ nested? ((total start)) clauses . body)
     (let ((total start)) (%for nested? total () clauses (let () . body))))
    ((_ nested? ((name start) ...) clauses . body)
     (apply values
            (%fold nested? ((totals (list start ...))) clauses
              (receive (name ...) (apply values totals)
                (call-with-values (%lambda () . body) list)))))))

(define-syntax for/fold
  (syntax-rules ()
    ((_ ((name start) ...) (clause ...) form more ...)
     (%fold #f ((name start) ...) (clause ...) form more ...))))

(define-syntax for*/fold
  (syntax-rules ()
    ((_ ((name start) ...) (clause ...) form more ...)
     (%fold #t ((name start) ...) (clause ...) form more ...))))

(define-syntax for
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (%fold #f ((nothing (begin))) (clause ...) (let () form more ...) nothing))))

(define-syntax for/list
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (reverse (%fold #f ((items '())) (clause ...) (cons (let () form more ...) items))))))

(define-syntax for/sum
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (%fold #f ((sum 0)) (clause ...) (+ sum (let () form more ...))))))

(define-syntax for*
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (%fold #t ((nothing (begin))) (clause ...) (let () form more ...) nothing))))

(define-syntax for*/list
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (reverse (%fold #t ((items '())) (clause ...) (cons (let () form more ...) items))))))

(define-syntax for*/sum
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (%fold #t ((sum 0)) (clause ...) (+ sum (let () form more ...))))))

(define-syntax for/product
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (%fold #f ((product 1)) (clause ...) (* product (let () form more ...))))))

(define-syntax for/vector
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (list->vector (for/list (clause ...) form more ...)))))

(define-syntax for/and
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (let/cc stop (%fold #f ((result #t)) (clause ...) (or (let () form more ...) (stop #f)))))))

(define-syntax for/or
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (let/cc stop (%fold #f ((result #f)) (clause ...) (cond ((let () form more ...) => stop) (else #f)))))))

(define-syntax for/first
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (let/cc stop (%fold #f ((result #f)) (clause ...) (stop (let () form more ...)))))))

(define-syntax for/last
  (syntax-rules ()
    ((_ (clause ...) form more ...) (%fold #f ((result #f)) (clause ...) form more ...))))

(define-syntax for/hash
  (syntax-rules ()
    ((_ (clause ...) form more ...)
     (%fold #f ((table (make-hash))) (clause ...)
       (receive (key value) (let () form more ...) (hash-set! table key value) table)))))

;;; Checking and measuring

;; Advice to MIT Scheme's compiler.
(define-syntax declare
  (syntax-rules ()
    ((_ (advice ...) ...) (begin))))

(define-syntax test-case
  (syntax-rules ()
    ((_ name form ...) (%test-case name (%lambda () form ... (begin))))))

(define-syntax test-begin
  (syntax-rules ()
    ((_ form ...) (test-case "unnamed" form ...))))

(define-syntax trace
  (syntax-rules ()
    ((_ name ...) (begin (set! name (%trace 'name name)) ...))))

(define-syntax untrace
  (syntax-rules ()
    ((_ name ...) (begin (set! name (%untrace name)) ...))))

(define-syntax time
  (syntax-rules ()
    ((_ form more ...)
     (let ((start (current-jiffy)))
       (begin0 (let () form more ...)
         (let ((ms (number->string
                    (quotient (* 1000 (- (current-jiffy) start)) (jiffies-per-second)))))
           (write-string (string-append "cpu time: " ms " real time: " ms " gc time: 0\n"))))))))
