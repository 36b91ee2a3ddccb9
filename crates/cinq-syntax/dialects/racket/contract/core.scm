;; Contracts. A contract has a name, a test that a value can pass at once, and a procedure that
;; takes a value and a blame and gives the value to use. A flat one gives the value itself.
;;
;; A blame is (name own-fault? whole-contract place ...), with the innermost place first.

(define %contract-type (%record-type 'contract '(test name flat? enforce) 'opaque #f #f 0))
(define %contract (%record-constructor %contract-type 'contract))
(define %test-of (%record-accessor %contract-type 'contract 0))
(define %name-of (%record-accessor %contract-type 'contract 1))
(define %flat? (%record-accessor %contract-type 'contract 2))
(define %enforcer (%record-accessor %contract-type 'contract 3))

(define (%flat name test)
  (%contract test name #t (lambda (value blame) (if (test value) value (%blame blame name value)))))

(define (contract? value)
  (or (and (procedure? value) (procedure-arity-includes? value 1)) (%record-of? value %contract-type)
      (symbol? value) (boolean? value) (null? value) (char? value) (number? value) (string? value)
      (regexp? value)))

;; A predicate or a literal can stand for a contract.
(define (%coerce value)
  (cond ((%record-of? (%require 'contract contract? value) %contract-type) value)
        ((procedure? value) (%flat (or (object-name value) '???) value))
        ((regexp? value) (%flat value (lambda (text) (and (string? text) (regexp-match? value text)))))
        ((number? value) (%flat value (lambda (other) (and (number? other) (= value other)))))
        (else (%flat (if (or (symbol? value) (null? value)) (list 'quote value) value)
                     (lambda (other) (equal? value other))))))

(define (contract-name contract) (%name-of (%coerce contract)))
(define (flat-contract? value) (and (contract? value) (%flat? (%coerce value))))
(define (flat-contract predicate) (%coerce predicate))
(define (flat-contract-predicate contract) (%test-of (%coerce contract)))
(define (flat-named-contract name contract) (%flat name (flat-contract-predicate contract)))
(define (contract-first-order-passes? contract value) (and ((flat-contract-predicate contract) value) #t))

(define (%enforce contract value blame)
  ((%enforcer contract) value blame))

(define (%inside blame place)
  (list* (car blame) (cadr blame) (caddr blame) place (cdddr blame)))

(define (%swapped blame)
  (list* (car blame) (not (cadr blame)) (cddr blame)))

(define (%spelled name)
  (cond ((string? name) (format "~s" name))
        ((or (pair? name) (symbol? name)) (substring (format "~v" name) 1))
        (else (format "~s" name))))

(define (%blame blame expected value)
  (%blame-in-words blame (%spelled expected) value))

(define (%blame-in-words blame expected value)
  (match-define (list* name own-fault? whole places) blame)
  (raise (racket/exceptions::exn:fail:contract:blame
          (format (if own-fault?
                      "~a: broke its own contract\n  promised: ~a\n  produced: ~e\n  in: ~a"
                      "~a: contract violation\n  expected: ~a\n  given: ~e\n  in: ~a")
                  name expected value (string-join (append places (list (%spelled whole))) "\n      "))
          %marks
          blame)))

(define exn:fail:contract:blame? racket/exceptions::exn:fail:contract:blame?)

(define (%protect name contract value)
  (let ((contract (%coerce contract)))
    (%enforce contract value (list name #t (%name-of contract)))))

(define (contract contract value positive negative)
  (%protect positive contract value))

;; Calls from inside the definition are not checked.
;; (define/contract (name parameter …) contract body …)
(define-syntax define/contract
  (syntax-rules ()
    ((_ (head . parameters) contract form more ...)
     (define/contract head contract (lambda parameters form more ...)))
    ((_ name contract value) (define name (%protect 'name contract (let () (define name value) name))))))

;; (provide/contract (name contract) …)
(define-syntax-rule (provide/contract clause ...) (provide (contract-out clause ...)))

;; (struct/contract name ((field contract) …) option …)
(define-syntax struct/contract
  (syntax-rules ()
    ((_ name ((field contract) ...) option ...)
     (struct name (field ...) #:guard (%field-guard contract ...) option ...))))

;; (define-struct/contract name ((field contract) …) option …)
(define-syntax-rule (define-struct/contract name ((field contract) ...) option ...)
  (define-struct name (field ...) #:guard (%field-guard contract ...) option ...))

(define (%field-guard . contracts)
  (lambda arguments
    (apply values
           (for/list ((contract (in-list (map %coerce contracts))) (value (in-list arguments)))
             (%enforce contract value (list (last arguments) #f (%name-of contract)))))))

(define struct-guard/c %field-guard)

;; The bare constructor stays in the wrapper, where patterns find the type.
(define (%guarded-constructor constructor . contracts)
  (%protect (object-name constructor) (%arrow contracts '() #f '() #f) constructor))
