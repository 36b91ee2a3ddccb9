;; racket/format's ~r: a rational number as text. Halves are rounded away from zero.

(define (~r x #:sign [sign #f] #:base [base 10] #:precision [precision 6]
            #:notation [notation 'positional] #:format-exponent [exponent-mark #f]
            #:min-width [least 1] #:pad-string [padding " "]
            #:groups [groups '(3)] #:group-sep [group-separator ""] #:decimal-sep [point "."])
  (define radix (if (pair? base) (cadr base) base))
  (define places (%expect '~r 'count (if (pair? precision) (cadr precision) precision)))
  (define (digits n)
    (let ((text (number->string n radix))) (if (pair? base) (string-upcase text) text)))
  (define (positional x)
    (let-values (((whole fraction) (%round-to x (expt radix places))))
      (let* ((all (if (= places 0) "" (%pad (digits fraction) places 'right "0" "0")))
             (shown (if (pair? precision) all (string-trim all "0" #:left? #f #:repeat? #t))))
        (string-append (%grouped (digits whole) (reverse groups) group-separator)
                       (if (or (pair? precision) (non-empty-string? shown)) point "")
                       shown))))
  (define (exponential x)
    (let* ((power (%exponent (inexact->exact x) radix (expt radix places))))
      (string-append (positional (/ (inexact->exact x) (expt radix power)))
                     (if (procedure? exponent-mark)
                         (exponent-mark power)
                         (string-append (or exponent-mark (if (= radix 10) "e" (format "×~a^" radix)))
                                        (if (< power 0) "-" "+")
                                        (%pad (number->string (abs power)) 2 'right "0" "0"))))))
  (%require '~r rational? x)
  (let ((text (case (if (procedure? notation) (notation x) notation)
                ((positional) (positional (abs x)))
                ((exponential) (exponential (abs x)))
                (else (raise-argument-error '~r "(or/c 'positional 'exponential)" notation)))))
    (%signed x sign (%pad text least 'right padding padding))))

;; The whole part of x, and its fraction in parts of which `scale` make one.
(define (%round-to x scale)
  (let* ((whole (floor x))
         (fraction (inexact->exact (floor (+ (* (- x whole) scale) 1/2)))))
    (if (< fraction scale)
        (values (inexact->exact whole) fraction)
        (values (+ (inexact->exact whole) 1) 0))))

;; The power of the radix that leaves one digit before the point, once x is rounded.
(define (%exponent x radix scale)
  (let next ((power 0) (x x))
    (cond ((= x 0) 0)
          ((>= (+ x (/ 1/2 scale)) radix) (if (< x radix) (+ power 1) (next (+ power 1) (/ x radix))))
          ((< x 1) (next (- power 1) (* x radix)))
          (else power))))

(define (%grouped digits sizes separator)
  (let ((split (- (string-length digits) (car sizes))))
    (if (or (<= split 0) (string=? separator ""))
        digits
        (string-append (%grouped (substring digits 0 split) (if (null? (cdr sizes)) sizes (cdr sizes)) separator)
                       separator
                       (substring digits split)))))

(define (%signed x sign text)
  (let* ((marks (case sign
                  ((#f) '("" "" "-"))
                  ((+) '("+" "" "-"))
                  ((++) '("+" "+" "-"))
                  ((parens) '("" "" ("(" ")")))
                  (else sign)))
         (mark (list-ref marks (cond ((or (< x 0) (eqv? x -0.0)) 2) ((= x 0) 1) (else 0)))))
    (if (pair? mark) (string-append (car mark) text (cadr mark)) (string-append mark text))))
