;; Racket's exception structures. The prelude `racket` offers them, with predicates that also know
;; the machine's own error objects.

(struct exn (message continuation-marks) #:transparent)
(struct exn:fail exn () #:transparent)
(struct exn:fail:user exn:fail () #:transparent)
(struct exn:fail:unsupported exn:fail () #:transparent)
(struct exn:fail:filesystem exn:fail () #:transparent)
(struct exn:fail:read exn:fail (srclocs) #:transparent)
(struct exn:fail:syntax exn:fail (exprs) #:transparent)
(struct exn:fail:contract exn:fail () #:transparent)
(struct exn:fail:contract:arity exn:fail:contract () #:transparent)
(struct exn:fail:contract:divide-by-zero exn:fail:contract () #:transparent)
(struct exn:fail:contract:variable exn:fail:contract (id) #:transparent)
(struct exn:fail:contract:blame exn:fail:contract (object) #:transparent)
(struct exn:misc:match exn:fail ())
(struct exn:test exn:fail ())
(struct exn:test:check exn:test (report))
