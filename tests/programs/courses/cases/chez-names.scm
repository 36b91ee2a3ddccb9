(define ages (make-hashtable equal-hash equal?))
(hashtable-set! ages "oak" 307)
(display (list (mod (hashtable-ref ages "oak" 0) 100) (integer? (cpu-time)) (force (lambda () 9))))
;=> (7 #t 9)
