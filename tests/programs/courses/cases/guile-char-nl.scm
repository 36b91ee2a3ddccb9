(display "up") (display #\nl) (display "down")
;=> up
;=> down
