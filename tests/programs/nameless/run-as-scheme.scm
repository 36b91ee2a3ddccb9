;; Nameless code run as Scheme says which option to pass.
;; error: --lang nameless
((lambda (+ (var 0) 1)) 2)
