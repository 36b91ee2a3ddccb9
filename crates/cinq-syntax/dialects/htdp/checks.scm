;; The checks of the teaching languages. They run only on request, after the rest of their file.

(define-native %as-test)

;; (check-expect actual expected)
(define-syntax-rule (check-expect actual expected)
  (%as-test (%run-check (%place) (%lambda () (%compare 'check-expect actual expected)))))

;; (check-random actual expected)
(define-syntax-rule (check-random actual expected)
  (%as-test (%run-check (%place) (%lambda () (%compare-random (%lambda () actual) (%lambda () expected))))))

;; (check-within actual expected tolerance)
(define-syntax-rule (check-within actual expected tolerance)
  (%as-test (%run-check (%place) (%lambda () (%compare-within actual expected tolerance)))))

;; (check-member-of actual expected …)
(define-syntax-rule (check-member-of actual expected more ...)
  (%as-test (%run-check (%place) (%lambda () (%find-member actual (list expected more ...))))))

;; (check-range actual low high)
(define-syntax-rule (check-range actual low high)
  (%as-test (%run-check (%place) (%lambda () (%find-in-range actual low high)))))

;; (check-satisfied actual predicate)
(define-syntax-rule (check-satisfied actual holds?)
  (%as-test (%run-check (%place) (%lambda () (%satisfy actual holds? 'holds?)))))

;; (check-error expression) or (check-error expression "message")
(define-syntax check-error
  (syntax-rules ()
    ((_ form) (check-error form #f))
    ((_ form message)
     (%as-test (%run-check (%place) (%lambda () (%provoke (%lambda () form) message)))))))

;; Each kind of check gives #f if it passes, and otherwise a sentence.

(define (%compare who actual expected)
  (cond ((and (number? expected) (inexact? expected))
         (format "~a cannot compare inexact numbers. Try (check-within test ~a range)." who expected))
        ((procedure? expected) (format "~a cannot compare functions." who))
        ((equal? actual expected) #f)
        (else (format "Actual value ~v differs from ~v, the expected value." actual expected))))

(define (%compare-random actual expected)
  (let* ((seed (scheme::random 1000000000))
         (run (lambda (thunk) (random-seed seed) (thunk)))
         (value (run actual)))
    (%compare 'check-random value (run expected))))

(define (%compare-within actual expected tolerance)
  (and (not (equal~? actual expected tolerance))
       (format "Actual value ~v is not within ~v of expected value ~v." actual tolerance expected)))

(define (%find-member actual choices)
  (and (not (member? actual choices))
       (format "Actual value ~v differs from all given members in ~a." actual (apply scheme::~v choices))))

(define (%find-in-range actual low high)
  (and (not (<= low actual high))
       (format "Actual value ~v is not between ~v and ~v, inclusive." actual low high)))

(define (%satisfy actual holds? name)
  (and (not (%question 'check-satisfied (holds? actual)))
       (format "Actual value ~v does not satisfy ~a." actual name)))

(define (%provoke thunk wanted)
  (with-handlers ((exn:fail?
                   (lambda (raised)
                     (and wanted
                          (not (equal? (%message raised) wanted))
                          (format "check-error encountered the following error instead of the expected ~a\n  ~a"
                                  wanted (%message raised))))))
    (format "check-error expected an error, but instead received the value ~v." (thunk))))

;; An error in the words of the teaching languages.
(define (%message raised)
  (let* ((text (if (error-object? raised) (condition/report-string raised) (exn-message raised)))
         (parts (regexp-match "^([^ ]+): expected (.*), but got (.*)$" text)))
    (cond ((eq? parts #f) text)
          ((member? (cadr parts) '("first" "rest"))
           (format "~a: expects a non-empty list; given: ~a" (cadr parts) (cadddr parts)))
          (else
           (let ((kind (regexp-replace "^a record of type ([aeiou])" (caddr parts) "an \\1")))
             (format "~a: expects ~a, given ~a"
                     (cadr parts) (string-replace kind "record of type " "") (cadddr parts)))))))

(define (%run-check place check)
  (let ((complaint
         (with-handlers ((exn:fail?
                          (lambda (raised) (format "The check met an error.\n  ~a" (%message raised)))))
           (check))))
    (%count-check! (eq? complaint #f))
    (%state-set! 'htdp-checks
                 (cons (and complaint
                            (format "\t~a\nin ~a, line ~a, column ~a\n"
                                    complaint (caddr place) (car place) (- (cadr place) 1)))
                       (%state-ref 'htdp-checks '())))))

(define (%summarize)
  (let* ((results (reverse (%state-ref 'htdp-checks '())))
         (total (length results))
         (failures (filter values results)))
    (%state-set! 'htdp-checks '())
    (cond ((pair? failures)
           (printf "Ran ~a test~a.\n" total (if (= total 1) "" "s"))
           (if (= total (length failures))
               (printf "0 tests passed.\n")
               (printf "~a of the ~a tests failed.\n" (length failures) total))
           (printf "Check failures:\n")
           (for-each display failures))
          ((= total 1) (printf "The test passed!\n"))
          ((= total 2) (printf "Both tests passed!\n"))
          (else (printf "All ~a tests passed!\n" total)))))
