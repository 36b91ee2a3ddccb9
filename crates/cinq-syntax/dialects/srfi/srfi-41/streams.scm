;; SRFI 41, where it differs from the common library's streams.

(define stream-null '())

;; (define-stream (name parameter …) body …)
(define-syntax-rule (define-stream header form more ...) (define header form more ...))

;; (stream-lambda (parameter …) body …)
(define-syntax-rule (stream-lambda formals form more ...) (lambda formals form more ...))

(define (stream-take count stream) (scheme::stream-take stream (length (stream->list count stream))))

(define (stream-drop count stream)
  (if (and (> count 0) (stream-pair? stream)) (stream-drop (- count 1) (stream-cdr stream)) stream))

(define (stream->list first . more)
  (if (null? more) (scheme::stream->list first) (scheme::stream->list (car more) first)))

(define (stream-from start . step)
  (let ((step (%option 'stream-from step 1)))
    (let from ((n start)) (stream-cons n (from (+ n step))))))

(define (stream-iterate next start) (stream-cons start (stream-iterate next (next start))))

(define (stream-take-while holds? stream)
  (if (and (stream-pair? stream) (holds? (stream-car stream)))
      (stream-cons (stream-car stream) (stream-take-while holds? (stream-cdr stream)))
      stream-null))
