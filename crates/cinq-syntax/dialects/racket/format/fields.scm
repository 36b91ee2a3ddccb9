;; racket/format: values as text in a field.

(define (~a #:%all options . values) (%field '~a "~a" "" "" options values))
(define (~s #:%all options . values) (%field '~s "~s" " " "..." options values))
(define (~v #:%all options . values) (%field '~v "~v" " " "..." options values))
(define (~e #:%all options . values) (%field '~e "~e" " " "..." options values))

(define (%field who template separator marker options values)
  (define (lay-out #:separator [separator separator] #:width [width #f]
                   #:max-width [most (or width +inf.0)] #:min-width [least (or width 0)]
                   #:limit-marker [marker marker] #:limit-prefix? [keeps-end? #f]
                   #:align [align 'left] #:pad-string [padding " "]
                   #:left-pad-string [left padding] #:right-pad-string [right padding])
    (%pad (%limit (joined separator) most marker keeps-end?) (%expect who 'count least) align left right))
  (define (joined separator)
    (string-join (map (lambda (value) (format template value)) values) separator))
  (if (null? options) (joined separator) (%apply-options who lay-out options)))

(define (%apply-options who f options)
  (for ((option (in-list options)))
    (unless (assq (car option) (%keywords-of f))
      (%refuse "~a: it does not take the keyword argument ~a" who (car option))))
  (%apply/keywords f options '()))

(define (%limit text most marker keeps-end?)
  (let ((size (string-length text)) (kept (- most (string-length marker))))
    (cond ((<= size most) text)
          (keeps-end? (string-append marker (substring text (- size kept))))
          (else (string-append (substring text 0 kept) marker)))))

;; Padding on the left starts with its string, and padding on the right ends with it.
(define (%pad text least align left right)
  (define (filling count padding shift)
    (let ((size (string-length padding)))
      (if (= size 1)
          (make-string count (string-ref padding 0))
          (build-string count (lambda (index) (string-ref padding (modulo (- index shift) size)))))))
  (let* ((spare (max 0 (- least (string-length text))))
         (before (case align
                   ((left) 0)
                   ((right) spare)
                   ((center) (quotient spare 2))
                   (else (raise-argument-error '~a "(or/c 'left 'center 'right)" align))))
         (after (- spare before)))
    (string-append (filling before left 0) text (filling after right after))))
