(with-working-directory-pathname (directory-namestring (current-load-pathname))
  (lambda () (display "beside the file")))
;=> beside the file
