;; Simply Scheme's sentences, higher-order procedures, trees and output.

(define (sentence . parts)
  (append-map (lambda (part)
                (cond ((word? part) (list part))
                      ((sentence? part) part)
                      (else (error "Argument to SENTENCE not a word or sentence:" part))))
              parts))

(define se sentence)

(define (every transform whole)
  (apply sentence (map transform (%items 'every whole))))

(define (keep holds? whole)
  (let ((kept (filter holds? (%items 'keep whole))))
    (if (list? whole) kept (apply word kept))))

(define (accumulate combine whole)
  (reduce combine (%items 'accumulate whole)))

;; It combines from the right. Only a procedure that takes no arguments has a value for no items.
(define (reduce combine items)
  (cond ((pair? items) (reduce-right combine #f items))
        ((memq combine (list + * word sentence append)) (combine))
        (else (error "Can't accumulate empty input with that combiner"))))

(define (repeated procedure times)
  (%expect 'repeated 'count times)
  (lambda (start)
    (do ((left times (- left 1)) (value start (procedure value)))
        ((= left 0) value))))

(define (make-node datum children) (cons datum children))

(define (datum node) (car node))

(define (children node) (cdr node))

(define (show value . port)
  (apply display value port)
  (apply newline port))

(define (show-line line . port)
  (apply show (string-join (map scheme::~a line) " ") port))

(define (read-string . port) (apply scheme::read-line port))

(define (read-line . port)
  (let ((text (apply scheme::read-line port)))
    (if (string? text) (map %word (string-split text)) text)))

;; A number is put at the right and other words at the left. One that is too long ends in a plus.
(define (align value width . places)
  (let* ((places (%option 'align places 0))
         (text (cond ((not (number? value)) (scheme::~a value))
                     ((= places 0) (scheme::~a (exact-round value)))
                     (else (real->decimal-string value places)))))
    (cond ((> (string-length text) width) (string-append (substring text 0 (- width 1)) "+"))
          ((number? value) (string-pad-left text width))
          (else (string-pad-right text width)))))
