;; After a caught error, read goes on from the next line.
;; input: (a . . b)
;; input: (next
;; input:  datum)
(guard (e ((read-error? e) 'bad)) (read))               ;=> bad
(read)                                                  ;=> (next datum)
