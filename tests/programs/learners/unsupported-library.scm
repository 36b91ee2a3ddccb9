;; A missing R7RS library is named.
;; error: (garden tools)
(import (scheme base) (garden tools))
