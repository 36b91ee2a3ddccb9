;; Exceptions. A fault or a call of `error` raises one of the machine's error objects, and the
;; procedures here raise structures. The predicates and `exn-message` take both.

(define-native error)

(define %marks-type (%record-type 'continuation-mark-set '() 'opaque))
(define %marks (%list->record %marks-type '()))

(define (current-continuation-marks) %marks)
(define (continuation-mark-set? value) (%record-of? value %marks-type))

(define (exn-continuation-marks raised)
  (%require 'exn-continuation-marks exn? raised)
  %marks)

(define exn racket/exceptions::exn)
(define exn:fail racket/exceptions::exn:fail)
(define exn:fail:user racket/exceptions::exn:fail:user)
(define exn:fail:unsupported racket/exceptions::exn:fail:unsupported)
(define exn:fail:filesystem racket/exceptions::exn:fail:filesystem)
(define exn:fail:read racket/exceptions::exn:fail:read)
(define exn:fail:syntax racket/exceptions::exn:fail:syntax)
(define exn:fail:contract racket/exceptions::exn:fail:contract)
(define exn:fail:contract:arity racket/exceptions::exn:fail:contract:arity)
(define exn:fail:contract:divide-by-zero racket/exceptions::exn:fail:contract:divide-by-zero)
(define make-exn exn)
(define make-exn:fail exn:fail)
(define make-exn:fail:user exn:fail:user)
(define make-exn:fail:unsupported exn:fail:unsupported)
(define make-exn:fail:filesystem exn:fail:filesystem)
(define make-exn:fail:contract exn:fail:contract)
(define make-exn:fail:contract:arity exn:fail:contract:arity)
(define make-exn:fail:contract:divide-by-zero exn:fail:contract:divide-by-zero)

(define (%raised-as? value type kinds)
  (or (%record-of? value type) (and (memq (%error-kind value) kinds) #t)))

(define (exn? value) (or (error-object? value) (%record-of? value exn)))
(define (exn:fail? value) (or (error-object? value) (%record-of? value exn:fail)))
(define (exn:break? value) #f)
(define exn:fail:user? racket/exceptions::exn:fail:user?)
(define exn:fail:unsupported? racket/exceptions::exn:fail:unsupported?)
(define (exn:fail:filesystem? value) (%raised-as? value exn:fail:filesystem '(file)))
(define (exn:fail:read? value) (%raised-as? value exn:fail:read '(read)))
(define (exn:fail:syntax? value) (%raised-as? value exn:fail:syntax '(syntax)))
(define (exn:fail:contract:arity? value) (%raised-as? value exn:fail:contract:arity '(arity)))

(define (exn:fail:contract? value)
  (%raised-as? value exn:fail:contract '(unbound type arity range arithmetic)))

(define (exn:fail:contract:divide-by-zero? value)
  (%raised-as? value exn:fail:contract:divide-by-zero '(arithmetic)))

(define (exn:fail:contract:variable? value)
  (%raised-as? value racket/exceptions::exn:fail:contract:variable '(unbound)))

(define (exn-message raised)
  (case (%error-kind raised)
    ((#f) (racket/exceptions::exn-message (%require 'exn-message exn? raised)))
    ((error) (%message-as-given raised))
    (else (or (%reworded (error-object-message raised) (error-object-irritants raised))
              (scheme::exn-message raised)))))

(define (%message-as-given raised)
  (apply string-append
         (format "~a" (error-object-message raised))
         (map (lambda (irritant) (format " ~e" irritant)) (error-object-irritants raised))))

;; Racket's words for the commonest faults, or #f.
(define (%reworded message irritants)
  (define (shown) (format "~e" (car irritants)))
  (match message
    ((regexp #rx"^(.*): expected (.*), but got$" (list _ who what))
     #:when (%predicate-for who what)
     (%violation who (%predicate-for who what) (car irritants)))
    ((regexp #rx"^(.*): expected an index from 0 to (.*), but got$" (list _ who last))
     (format "~a: index is out of range\n  index: ~a\n  valid range: [0, ~a]" who (shown) last))
    ((regexp #rx"^(list-ref|list-tail): expected a list of at least ([0-9]+) " (list _ who size))
     (format "~a: index too large for list\n  index: ~a\n  in: ~a"
             who (- (string->number size) (if (equal? who "list-ref") 1 0)) (shown)))
    ((regexp #rx"^(.*): the table has no such key:$" (list _ who))
     (format "~a: no value found for key\n  key: ~a" who (shown)))
    ((regexp #rx"^(.*): expected (.*) arguments?, but got ([0-9]+)$" (list _ who wanted count))
     (%arity-mismatch who wanted count))
    ("the operator is not a procedure:"
     (string-append "application: not a procedure;\n"
                    " expected a procedure that can be applied to arguments\n  given: " (shown)))
    (_ #f)))

(define (%predicate-for who what)
  (match what
    ("a number" (if (member who '("<" ">" "<=" ">=" "max" "min" "abs")) "real?" "number?"))
    ("a pair" "pair?") ("a list" "list?") ("a string" "string?") ("a symbol" "symbol?")
    ("a character" "char?") ("a vector" "vector?") ("a procedure" "procedure?") ("a box" "box?")
    ("a hash table" "hash?") ("an integer" "integer?") ("a real number" "real?")
    ("a mutable pair" "mpair?") ("an exact non-negative integer" "exact-nonnegative-integer?")
    ("a list that is not empty" "(and/c list? (not/c empty?))")
    ((regexp #rx"^a record of type (.*)" (list _ type)) (string-append type "?"))
    (_ #f)))

(define (%violation who expected given)
  (format "~a: contract violation\n  expected: ~a\n  given: ~e" who expected given))

(define (%arity-mismatch who wanted count)
  (format (string-append "~a: arity mismatch;\n the expected number of arguments does not match"
                         " the given number\n  expected: ~a\n  given: ~a")
          who wanted count))

(define (%refuse . words)
  (raise (exn:fail:contract (apply format words) %marks)))

;; Checks that values satisfy a predicate, and gives the first.
(define (%require who holds? . values)
  (for-each (lambda (value)
              (unless (holds? value) (raise-argument-error who (object-name holds?) value)))
            values)
  (car values))

(define (raise-argument-error who expected value . more)
  (if (null? more)
      (%refuse "~a" (%violation who expected value))
      (%refuse "~a\n  argument position: ~a~a"
               (%violation who expected (list-ref more value))
               (%ordinal (+ value 1))
               (if (null? (cdr more))
                   ""
                   (apply string-append "\n  other arguments...:"
                          (for/list ((other (in-list more)) (index (in-naturals))
                                     #:unless (= index value))
                            (format "\n   ~e" other)))))))

(define (%ordinal n)
  (format "~a~a" n (case (if (<= 11 (modulo n 100) 13) 0 (modulo n 10))
                     ((1) "st") ((2) "nd") ((3) "rd") (else "th"))))

(define (raise-result-error who expected value)
  (%refuse "~a: contract violation\n  expected: ~a\n  result: ~e" who expected value))

(define (raise-type-error who expected value)
  (%refuse "~a: expected argument of type <~a>; given: ~e" who expected value))

(define (raise-arguments-error who message . details)
  (%refuse "~a: ~a~a" who message (%in-twos "\n  ~a: ~e" details)))

(define (raise-mismatch-error who . details)
  (%refuse "~a: ~a" who (%in-twos "~a~e" details)))

(define (%in-twos template details)
  (if (null? details)
      ""
      (string-append (format template (car details) (cadr details))
                     (%in-twos template (cddr details)))))

(define (raise-range-error who type prefix index value low high [other-low #f])
  (if (< high low)
      (%refuse "~a: ~aindex is out of range for empty ~a\n  ~aindex: ~a" who prefix type prefix index)
      (%refuse "~a: ~aindex is out of range\n  ~aindex: ~a\n  valid range: [~a, ~a]\n  ~a: ~e"
               who prefix prefix index low high type value)))

(define (raise-user-error . parts)
  (let ((message (with-handlers ((exn? exn-message)) (apply error parts))))
    (raise (exn:fail:user message %marks))))
