;; The pathnames that MIT Scheme's programs use around `load`. Here a pathname is a string.

;; (current-load-pathname)
(define-syntax-rule (current-load-pathname) (caddr (%place)))

(define (->pathname path) (%expect '->pathname 'string path))

(define ->namestring ->pathname)

(define (%name-start path)
  (+ 1 (fold max -1 (string-search-all "/" path))))

(define (%type-start path)
  (let ((dot (fold max -1 (string-search-all "." path))))
    (and (> dot (%name-start path)) dot)))

(define (directory-namestring path) (string-head path (%name-start path)))

(define (file-namestring path) (string-tail path (%name-start path)))

(define directory-pathname directory-namestring)
(define file-pathname file-namestring)

(define (pathname-name path)
  (let ((name (substring path (%name-start path) (or (%type-start path) (string-length path)))))
    (and (not (string-null? name)) name)))

(define (pathname-type path)
  (and (%type-start path) (string-tail path (+ (%type-start path) 1))))

(define (pathname-new-type path type)
  (string-append (string-head path (or (%type-start path) (string-length path))) "." type))

(define (pathname-directory path)
  (let ((folders (map (lambda (folder) (if (string=? folder "..") 'up folder))
                      (remove string-null? (string-split (directory-namestring path) #\/)))))
    (cond ((string-prefix? "/" path) (cons 'absolute folders))
          ((pair? folders) (cons 'relative folders))
          (else #f))))

(define (pathname-as-directory path)
  (if (string-null? (file-namestring path)) path (string-append path "/")))

;; What the path lacks is taken from the other.
(define (merge-pathnames path . other)
  (let* ((other (%option 'merge-pathnames other ""))
         (whole (string-append (if (string-prefix? "/" path) "" (directory-namestring other))
                               path
                               (if (pathname-name path) "" (file-namestring other)))))
    (if (and (pathname-type other) (not (pathname-type whole)))
        (pathname-new-type whole (pathname-type other))
        whole)))

;; It tells `load` where to look.
(define (with-working-directory-pathname folder thunk)
  (let ((folder (string->symbol (pathname-as-directory folder))))
    (%within (%extent-with-parameter (%extent) 'working-directory folder) thunk)))
