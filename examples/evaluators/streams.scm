;; Streams from scratch: promises are closures, and one macro hides the lambda.

;; A promise runs its computation the first time it is called, and then only
;; remembers the result. Dropping the computation frees whatever it held.
(define (remembering compute)
  (let ((result #f))
    (lambda ()
      (when compute
        (set! result (compute))
        (set! compute #f))
      result)))

;; A stream is a value and the promise of a stream. `link` has to be a macro:
;; a procedure would have its second operand evaluated before it could say wait.
(define-syntax link
  (syntax-rules ()
    ((_ value later) (cons value (remembering (lambda () later))))))

(define (head stream) (car stream))
(define (tail stream) ((cdr stream)))

;; Takes care not to ask for an element that it does not need.
(define (prefix stream n)
  (cond ((= n 0) '())
        ((= n 1) (list (head stream)))
        (else (cons (head stream) (prefix (tail stream) (- n 1))))))

(define (count-from n) (link n (count-from (+ n 1))))

(define (combine f a b)
  (link (f (head a) (head b)) (combine f (tail a) (tail b))))

;; A stream can be defined by itself, as long as it keeps one element ahead.
(define additions 0)
(define (counted+ a b)
  (set! additions (+ additions 1))
  (+ a b))

(define doubles (link 1 (combine counted+ doubles doubles)))
(prefix doubles 10)                           ;=> (1 2 4 8 16 32 64 128 256 512)

;; Because promises remember, each element cost one addition, and is now free.
additions                                     ;=> 9
(prefix doubles 10)                           ;=> (1 2 4 8 16 32 64 128 256 512)
additions                                     ;=> 9

;; The sieve of Eratosthenes. It needs no division: `cross-out` walks along the
;; candidates with the next multiple of its prime in hand.
(define (cross-out multiple prime candidates)
  (let ((n (head candidates)))
    (cond ((< n multiple) (link n (cross-out multiple prime (tail candidates))))
          ((= n multiple) (cross-out multiple prime (tail candidates)))
          (else (cross-out (+ multiple prime) prime candidates)))))

(define (sieve candidates)
  (let ((prime (head candidates)))
    (link prime (sieve (cross-out (* prime prime) prime (tail candidates))))))

(define (first-primes n) (prefix (sieve (count-from 2)) n))

;; Each prime found adds a layer that every later number must come through:
;;   cinq depth examples/evaluators/streams.scm --call '(first-primes n)' --for n=10..50:10
(first-primes 15)                             ;=> (2 3 5 7 11 13 17 19 23 29 31 37 41 43 47)
