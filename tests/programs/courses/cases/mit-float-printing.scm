(display (list (/ 1. 4) (* 2. 4) 1e22))
;; options: --dialect mit
;=> (.25 8. 1e22)
