;; Declarations for include-library-declarations.
(export shout)
(import (scheme char))
(begin (define (shout text) (string-upcase text)))
