;; The input procedures read the current input port by default.
;; input: ab(c d) rest
;; input: second
(import (scheme base) (scheme read))

(peek-char)                                             ;=> #\a
(read-char)                                             ;=> #\a
(read-string 1)                                         ;=> "b"
(read)                                                  ;=> (c d)
(read-line)                                             ;=> " rest"
(read-line)                                             ;=> "second"
(eof-object? (read))                                    ;=> #t
