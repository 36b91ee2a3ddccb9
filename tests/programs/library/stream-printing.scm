;; Streams that end, loop or nest.
(define ones (cons-stream 1 ones))
(stream-ref ones 5)                                     ;=> 1
ones                                                    ;=> #0={1 . #0#}
(define short (stream 'a (stream "b")))
(stream-length short)                                   ;=> 2
(cons 0 short)                                          ;=> (0 . {a {"b" ...}})
(stream->list (stream-append (stream 1) (stream) (stream 2 3)) 2) ;=> (1 2)
