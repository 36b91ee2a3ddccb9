;; A raise that every guard declines fails with the original object.
;; error: unwanted-token
(guard (e ((string? e) 'unused))
  (guard (e ((number? e) 'unused))
    (raise 'unwanted-token)))
