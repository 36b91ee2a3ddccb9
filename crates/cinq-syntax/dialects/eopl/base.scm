;; The language of Essentials of Programming Languages, apart from SLLGEN's procedures.

(define-native define-datatype cases)
(define-native sllgen:list-define-datatypes sllgen:make-define-datatypes sllgen:show-define-datatypes
  sllgen:make-stream-parser sllgen:make-stream-scanner sllgen:make-string-parser
  sllgen:make-string-scanner)

(define eopl:error error)
(define eopl:printf printf)
(define eopl:pretty-print pretty-print)
(define print-struct racket/pretty::print-struct)

;; Errors are reported as they are without it.
(define (install-eopl-exception-handler)
  (void))

(define (always? value) #t)

(define (maybe holds?)
  (lambda (value) (or (not value) (holds? value))))

;; With one predicate it makes a record, which the machine can look into.
;; (list-of predicate …)
(define-syntax list-of
  (syntax-rules ()
    ((_ holds?) (%list-of-one holds?))
    ((_ holds? ...) (%list-of holds? ...))))

(define %list-of-one
  (%record-constructor (%record-type 'list-of '(%item-test) 'opaque #f #f %all-hold?) 'list-of))

(define (%all-hold? own items) ((%list-of (%record-ref own 0)) items))

;; Several predicates take turns.
(define (%list-of holds? . others)
  (lambda (items)
    (let check ((items items) (now holds?) (later others))
      (cond ((not (pair? items)) (null? items))
            ((not (now (car items))) #f)
            ((null? later) (check (cdr items) holds? others))
            (else (check (cdr items) (car later) (cdr later)))))))

;; A variant's guard is a record of a procedure and a promise of its fields' tests. The procedure
;; gets the values and the variant's name, unless the machine sees at once that they pass.
(define %guard-of
  (%record-constructor (%record-type 'guard '(procedure %tests) 'opaque #f #f 0) 'guard))

(define (%field-guard fields tests)
  (%guard-of
   (lambda arguments
     (let check ((left arguments) (fields fields) (tests (force tests)))
       (cond ((null? fields) (apply values (except-last-pair arguments)))
             (((car tests) (car left)) (check (cdr left) (cdr fields) (cdr tests)))
             (else (error (last left) "bad value for ~a field: ~e" (car fields) (car left))))))
   tests))

(define (%no-clause who value datatype)
  (error who "no clause for the variant ~a" (%variant who value datatype)))

(define (%show-datatypes definitions)
  (for-each pretty-print definitions))
