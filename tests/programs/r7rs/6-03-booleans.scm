;; not, boolean? and boolean=?.
(import (scheme base))

(map not (list #f #t 0 '() "" 'false))                  ;=> (#t #f #f #f #f #f)
(map boolean? (list #f #true 0 '() 'true))              ;=> (#t #t #f #f #f)
(list (boolean=? #t #t) (boolean=? #f #f #f) (boolean=? #t #f) (boolean=? #t #t #f))
;=> (#t #t #f #f)
