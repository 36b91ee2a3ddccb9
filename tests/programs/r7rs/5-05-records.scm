;; define-record-type.
(import (scheme base))

(define-record-type book (make-book pages title) book?
  (title book-title)
  (pages book-pages set-book-pages!)
  (owner book-owner set-book-owner!))
(define atlas (make-book 90 "Atlas"))
(list (book-title atlas) (book-pages atlas))            ;=> ("Atlas" 90)
(set-book-pages! atlas 91)
(set-book-owner! atlas 'library)
(list (book-pages atlas) (book-owner atlas))            ;=> (91 library)
(map book? (list atlas '(book) (vector 'book 1 2 3) 'book car)) ;=> (#t #f #f #f #f)
(map (lambda (is?) (is? atlas)) (list pair? vector? procedure? symbol? string? null?))
;=> (#f #f #f #f #f #f)
(list (eqv? atlas atlas) (eqv? (make-book 1 "a") (make-book 1 "a"))) ;=> (#t #f)
(map book-pages (map make-book '(1 2) '("a" "b")))      ;=> (1 2)
(define-record-type <unit> (unit) unit?)
(list (unit? (unit)) (book? (unit)))                    ;=> (#t #f)
(define (fresh-type)
  (define-record-type cell (make-cell v) cell? (v cell-v))
  (cons make-cell cell?))
(let ((a (fresh-type)) (b (fresh-type))) (list ((cdr a) ((car a) 1)) ((cdr b) ((car a) 1))))
;=> (#t #f)
(define-record-type spot (make-spot x) spot? (x x))
(x (make-spot 3))                                       ;=> 3
(define-syntax define-wrapper
  (syntax-rules () ((_ wrap unwrap) (define-record-type w (wrap v) w? (v unwrap)))))
(let () (define-wrapper wrap unwrap) (unwrap (wrap 8))) ;=> 8
