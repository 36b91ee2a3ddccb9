;; load looks beside the loading file, with or without the extension.
(define loads 0)
(define (load-quietly name) (load name) loads)
(load-quietly "support/units.scm")                      ;=> 1
(feet->inches 2)                                        ;=> 24
(load-quietly "support/units")                          ;=> 2
(load-quietly "support/chapter/yards.scm")              ;=> 3
(yards->inches 1)                                       ;=> 36
(unless-zero 0 (car '()))                               ;=> zero
(define (feet->inches n) 'replaced)
(yards->inches 1)                                       ;=> replaced
