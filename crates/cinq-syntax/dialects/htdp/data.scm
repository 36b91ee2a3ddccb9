;; The procedures on numbers, lists and structures that the teaching languages add or change.

(define e 2.718281828459045)

(define make-posn htdp/posn::make-posn)
(define posn? htdp/posn::posn?)
(define posn-x htdp/posn::posn-x)
(define posn-y htdp/posn::posn-y)
(define posn htdp/posn::posn)

;; Strings are joined as they are, and other values as they print.
(define (error . parts)
  (define (text part) (if (string? part) part (scheme::~v part)))
  (scheme::error (if (and (pair? parts) (symbol? (car parts)))
                     (apply string-append (symbol->string (car parts)) ": " (map text (cdr parts)))
                     (apply string-append (map text parts)))))

(define (%no-answer)
  (error 'cond "all question results were false"))

(define (%unfinished placeholder)
  (error placeholder "expected a finished expression, but found a template"))

(define (not value)
  (if (boolean? value)
      (eq? value #f)
      (error 'not "expected either #true or #false; given " value)))

;; Every pair is a list, so the first pair of the tail tells.
(define (cons head tail)
  (if (or (pair? tail) (null? tail))
      (scheme::cons head tail)
      (error 'cons "second argument must be a list, but received " head " and " tail)))

(define (list* first . rest)
  (%expect 'list* 'list (last (cons first rest)))
  (apply cons* first rest))

(define (append . lists)
  (apply %expect 'append 'list '() lists)
  (apply scheme::append lists))

(define (member? item items) (pair? (scheme::member item items)))

(define member member?)

(define (memq? item items) (pair? (scheme::memq item items)))

(define memq memq?)

(define (remove-all item items)
  (filter (lambda (other) (eq? (equal? item other) #f)) items))

(define (quicksort items before?) (sort items before?))

(define (struct? value) (record? value))

(define (image? value) #f)

(define (=~ a b tolerance) (<= (magnitude (- a b)) tolerance))

(define (equal~? a b tolerance)
  (let close? ((a a) (b b))
    (cond ((and (number? a) (number? b)) (=~ a b tolerance))
          ((and (pair? a) (pair? b)) (and (close? (car a) (car b)) (close? (cdr a) (cdr b))))
          ((and (vector? a) (vector? b)) (close? (vector->list a) (vector->list b)))
          ((and (box? a) (box? b)) (close? (unbox a) (unbox b)))
          ((and (record? a) (record? b)) (close? (%record->list a) (%record->list b)))
          (else (equal? a b)))))
