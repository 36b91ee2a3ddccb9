;; The `for` family. Every loop carries all the accumulators and ends in a tail call: to itself, to
;; the loop around it, or to the result. So leaving early needs no continuation.

;; (%fold nested? ((accumulator start) ...) result stop? (clause ...) form ...) leaves the loops
;; when stop? is true after the body.
(define-syntax-rule (%fold nested? ((name start) ...) result stop? clauses form ...)
  (%clauses (nested? (name ...) result stop?) result (((name start) ...)) clauses (form ...)))

;; (%clauses plan next (opening ready ...) (clause ...) body) goes on with `next` when its loops end.
;; The opening binds the accumulators, which the outermost sequences must not see. A ready clause
;; is ((once ...) state start more? (name ...) item step).
(define-syntax %clauses
  (syntax-rules (#:when #:unless #:break #:final #:do)
    ((_ plan next (()) () body) (%body plan next . body))
    ((_ plan next (()) (#:when test . clauses) body)
     (if test (%clauses plan next (()) clauses body) next))
    ((_ plan next (()) (#:unless test . clauses) body)
     (if test next (%clauses plan next (()) clauses body)))
    ((_ (nested? names result stop?) next (()) (#:break test . clauses) body)
     (if test result (%clauses (nested? names result stop?) next (()) clauses body)))
    ((_ (nested? names result stop?) next (()) (#:final test . clauses) body)
     (let ((last? test))
       (%clauses (nested? names result (or last? stop?)) (if last? result next) (()) clauses body)))
    ((_ plan next (()) (#:do (form ...) . clauses) body)
     (let () form ... (%clauses plan next (()) clauses body)))
    ((_ (#t . plan) next (opening ready) clauses body)
     (%loop (#t . plan) next (opening ready) clauses body))
    ((_ plan next ready (((name ...) sequence) . clauses) body)
     (%clause (name ...) sequence plan next ready clauses body))
    ((_ plan next ready ((name sequence) . clauses) body)
     (%clause (name) sequence plan next ready clauses body))
    ((_ plan next (()) (clause . clauses) body)
     (syntax-error "a clause of `for` must be (name sequence), #:when, #:unless, #:break or #:final:"
                   clause))
    ((_ plan next (opening) clauses body) (let opening (%clauses plan next (()) clauses body)))
    ((_ plan next ready clauses body) (%loop plan next ready clauses body))))

;; The commonest sequences are walked without making a sequence.
(define-syntax %clause
  (syntax-rules (in-range in-naturals in-list in-vector in-string)
    ((_ names (in-range end) . more) (%clause names (in-range 0 end) . more))
    ((_ names (in-range start end) plan next (ready ...) . more)
     (%clauses plan next (ready ... (((from start) (to end)) i from (< i to) names i (+ i 1))) . more))
    ((_ names (in-range start end step) plan next (ready ...) . more)
     (%clauses plan next
               (ready ... (((from start) (to end) (by step))
                           i from (if (< by 0) (> i to) (< i to)) names i (+ i by)))
               . more))
    ((_ names (in-naturals) . more) (%clause names (in-naturals 0) . more))
    ((_ names (in-naturals start) plan next (ready ...) . more)
     (%clauses plan next
               (ready ... (((from (%expect 'in-naturals 'count start))) i from #t names i (+ i 1)))
               . more))
    ((_ names (in-list items) plan next (ready ...) . more)
     (%clauses plan next
               (ready ... (((all (%expect 'in-list 'pairs items)))
                           left all (not (null? left)) names (car left) (cdr left)))
               . more))
    ((_ names (in-vector items) plan next (ready ...) . more)
     (%clauses plan next
               (ready ... (((all (%expect 'in-vector 'vector items)))
                           i 0 (< i (vector-length all)) names (vector-ref all i) (+ i 1)))
               . more))
    ((_ names (in-string text) plan next (ready ...) . more)
     (%clauses plan next
               (ready ... (((all (%expect 'in-string 'string text)))
                           i 0 (< i (string-length all)) names (string-ref all i) (+ i 1)))
               . more))
    ((_ names sequence plan next (ready ...) . more)
     (%clauses plan next
               (ready ... (((first (%start sequence)))
                           at first (not (%end? at)) names (%item at) (%next at)))
               . more))))

(define-syntax-rule (%loop (nested? (total ...) result stop?) next
                           ((opening ...) ((once ...) state start more? names item step) ...)
                           clauses body)
  (let (once ... ... opening ...)
    (letrec ((for (%lambda (state ... total ...)
                    (if (and more? ...)
                        (%bind ((names item) ...)
                               (%clauses (nested? (total ...) result stop?)
                                         (for step ... total ...) (()) clauses body))
                        next))))
      (for start ... total ...))))

(define-syntax %bind
  (syntax-rules ()
    ((_ (((name) value) ...) body) (let ((name value) ...) body))
    ((_ bindings body) (let-values bindings body))))

;; The forms before the last may define names, or leave the loop.
(define-syntax %body
  (syntax-rules (#:break #:final #:stream)
    ((_ (nested? () result #:stream) next form) (stream-cons form next))
    ((_ plan next #:break test . forms) (%clauses plan next (()) (#:break test) forms))
    ((_ plan next #:final test . forms) (%clauses plan next (()) (#:final test) forms))
    ((_ (nested? () result stop?) next form) (let () form (%unless stop? result next)))
    ((_ (nested? (total) result stop?) next form) (let ((total form)) (%unless stop? result next)))
    ((_ (nested? totals result stop?) next form) (receive totals form (%unless stop? result next)))
    ((_ plan next . forms) (%gather plan next () . forms))))

(define-syntax %gather
  (syntax-rules (#:break #:final)
    ((_ plan next (form ...) #:break . forms) (let () form ... (%body plan next #:break . forms)))
    ((_ plan next (form ...) #:final . forms) (let () form ... (%body plan next #:final . forms)))
    ((_ plan next (form ...)) (%body plan next (let () form ...)))
    ((_ plan next (form ...) first . forms) (%gather plan next (form ... first) . forms))))

(define-syntax %unless
  (syntax-rules ()
    ((_ #f result next) next)
    ((_ stop? result next) (if stop? result next))))

;; (%folding nested? accumulators clauses form ...) is for/fold.
(define-syntax %folding
  (syntax-rules (#:result)
    ((_ nested? ((name start) ... #:result result) . more) (%fold nested? ((name start) ...) result #f . more))
    ((_ nested? ((name start)) . more) (%fold nested? ((name start)) name #f . more))
    ((_ nested? ((name start) ...) . more) (%fold nested? ((name start) ...) (values name ...) #f . more))))

;; (%collect nested? (total start) result stop? (add argument ...) clauses form ...) makes the next
;; total with (add argument ... last-form).
(define-syntax-rule (%collect nested? accumulator result stop? (add ...) clauses form ... last)
  (%fold nested? (accumulator) result stop? clauses form ... (add ... last)))

(define-syntax-rule (%cons-onto items item) (cons item items))

(define-syntax-rule (%each nested? clauses form ...) (%fold nested? () (void) #f clauses form ...))

(define-syntax-rule (%list nested? . more)
  (%collect nested? (items '()) (reverse items) #f (%cons-onto items) . more))

(define-syntax-rule (%total nested? operator start . more)
  (%collect nested? (total start) total #f (operator total) . more))

(define-syntax-rule (%and nested? . more) (%fold nested? ((result #t)) result (not result) . more))

(define-syntax-rule (%or nested? . more) (%fold nested? ((result #f)) result result . more))

(define-syntax-rule (%pick nested? stop? . more) (%fold nested? ((result #f)) result stop? . more))

(define-syntax-rule (%table nested? empty . more)
  (%collect nested? (table (empty)) table #f (%add-entry table) . more))

(define (%add-entry table entry)
  (apply hash-set table (%values->list entry)))

(define-syntax %vector
  (syntax-rules (#:length #:fill)
    ((_ nested? #:length size #:fill fill . more)
     (let* ((count size) (items (make-vector count fill)))
       (unless (= count 0)
         (%collect nested? (index 0) index (= index count) (%store! items index) . more))
       items))
    ((_ nested? #:length size . more) (%vector nested? #:length size #:fill 0 . more))
    ((_ nested? . more) (list->vector (%list nested? . more)))))

(define-syntax-rule (%store! items index item) (begin (vector-set! items index item) (+ index 1)))

(define-syntax %lists
  (syntax-rules (#:result)
    ((_ nested? (name ... #:result result) clauses form ... last)
     (%fold nested? ((name '()) ...) (let ((name (reverse name)) ...) result) #f clauses form ...
            (apply values (map cons (%values->list last) (list name ...)))))
    ((_ nested? (name ...) . more) (%lists nested? (name ... #:result (values name ...)) . more))))

;; The bodies wait as procedures of the accumulators, and run last first.
(define-syntax %right
  (syntax-rules (#:result)
    ((_ nested? ((name start) ... #:result result) clauses form ...)
     (%fold nested? ((waiting '()))
            (receive (name ...) (%run-in-turn waiting (values start ...)) result)
            #f clauses (cons (%lambda (name ...) form ...) waiting)))
    ((_ nested? ((name start) ...) . more)
     (%right nested? ((name start) ... #:result (values name ...)) . more))))

(define (%run-in-turn procedures results)
  (if (null? procedures)
      results
      (%run-in-turn (cdr procedures) (apply (car procedures) (%values->list results)))))
