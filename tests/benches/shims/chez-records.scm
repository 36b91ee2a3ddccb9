;; R7RS define-record-type on Chez's native records, for constructors that take every field in order.
(import (rename (only (chezscheme) define-record-type) (define-record-type define-native-record)))

(define-syntax define-record-type
  (syntax-rules ()
    ((_ type (constructor argument ...) predicate field ...)
     (define-record-fields (type constructor predicate) () field ...))))

(define-syntax define-record-fields
  (syntax-rules ()
    ((_ names (done ...))
     (define-native-record names (fields done ...)))
    ((_ names (done ...) (field get) rest ...)
     (define-record-fields names (done ... (immutable field get)) rest ...))
    ((_ names (done ...) (field get set) rest ...)
     (define-record-fields names (done ... (mutable field get set)) rest ...))))
