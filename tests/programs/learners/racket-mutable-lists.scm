;; Lists of mutable pairs.
#lang racket
(require compatibility/mlist rackunit)
(define line (list->mlist '(1 2)))
(mlist->list (mmap + line (mreverse line)))             ;=> '(3 3)
(list (mlength (mappend line '() line)) (mlength line)) ;=> '(4 2)
(mlist->list (mappend! '() line (mlist 3)))             ;=> '(1 2 3)
(mfor-each display line)
(newline)                                               ;=> 123
(define table (mlist (mcons "tea" 4) (mcons 'jam 2)))
(list (mcdr (massoc "tea" table)) (mcdr (massq 'jam table)) (massq 'rice table)) ;=> '(4 2 #f)
(test-equal? "joined in place" (mlength line) 3)
