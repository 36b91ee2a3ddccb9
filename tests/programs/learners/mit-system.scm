;; Declarations, options, warnings and structures, as files for MIT Scheme use them.
(declare (usual-integrations))
(load-option 'format)
(begin (fresh-line) (display "a") (fresh-line) (fresh-line) (display "b") (newline)) ;=> a
                                                                                     ;=> b
(call-with-output-string
 (lambda (port) (fresh-line port) (write 1 port) (fresh-line port) (fresh-line port))) ;=> "1\n"
(begin (display "c") (warn "low stock:" 'tea "2 left")) ;=> c
                                                        ;=> ;Warning: low stock: tea "2 left"
(stream-accumulate list 0 (stream 1 2 3))               ;=> (1 (2 (3 0)))
(stream-accumulate + 'none (stream))                    ;=> none

(define-structure crate label weight)
(define crate (make-crate 'figs 3))
(set-crate-weight! crate 4)
(list (crate? crate) (crate? 4) (crate-label crate) (crate-weight crate)) ;=> (#t #f figs 4)
