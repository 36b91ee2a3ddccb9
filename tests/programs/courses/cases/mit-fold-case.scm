(define (door message) (if (eq? message 'OPEN) 'Creak 'silence))
(display (door 'open))
;; options: --dialect mit
;=> creak
