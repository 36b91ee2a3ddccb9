;; A circular list has a prefix of any length.
;; options: --max-memory 8M
;; error: memory would pass its limit
;; long
(list-head (circular-list 1 2) 100000000000)
