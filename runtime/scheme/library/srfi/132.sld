;;; SRFI 132: sorting. Every sort is a stable merge sort of a private vector, so it takes O(n log n) comparisons
;;; whatever they answer, and a comparison that escapes leaves the caller's sequence as it was.

(define-library (srfi 132)
  (export list-sorted? vector-sorted?
          list-sort list-sort! vector-sort vector-sort!
          (rename list-sort list-stable-sort) (rename list-sort! list-stable-sort!)
          (rename vector-sort vector-stable-sort) (rename vector-sort! vector-stable-sort!)
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (begin
    (define (check-procedure x) (require (procedure? x) "a procedure" x))
    (define (check-list x) (require (list? x) "a list" x))
    (define (check-part v start end) (%check-vector v) (%check-part v start end))

    ;; For indices, which cannot overflow.
    (define (next i) (%integer-add i 1))
    (define (previous i) (%integer-subtract i 1))

    (define (list-sorted? less? elements)
      (check-procedure less?)
      (check-list elements)
      (or (null? elements)
          (let loop ((before (car elements)) (rest (cdr elements)))
            (list-case rest elements #t (head tail) (and (not (less? head before)) (loop head tail))))))

    (define vector-sorted?
      (lambda/optional (less? v) ((start 0) (end (vector-length v)))
        (begin
          (check-procedure less?)
          (check-part v start end)
          (let loop ((i (next start)))
            (or (>= i end)
                (and (not (less? (vector-ref v i) (vector-ref v (previous i))))
                     (loop (next i))))))))

    ;;; Merging. Of two equal elements, the one from the left comes first.

    (define (merge-lists less? left right)
      (cond ((null? left) right)
            ((null? right) left)
            ((less? (car right) (car left)) (cons (car right) (merge-lists less? left (cdr right))))
            (else (cons (car left) (merge-lists less? (cdr left) right)))))

    (define (list-merge less? left right)
      (check-procedure less?)
      (check-list left)
      (check-list right)
      (merge-lists less? left right))

    (define (list-merge! less? left right)
      (check-procedure less?)
      (check-list left)
      (check-list right)
      (let ((front (cons #f '())))
        (let loop ((last front) (left left) (right right))
          (cond ((null? left) (set-cdr! last right))
                ((null? right) (set-cdr! last left))
                ((less? (car right) (car left)) (set-cdr! last right) (loop right left (cdr right)))
                (else (set-cdr! last left) (loop left (cdr left) right))))
        (cdr front)))

    (define (copy-elements! to at from start end)
      (do ((i start (next i)) (k at (next k))) ((eq? i end))
        (%vector-set to k (%vector-ref from i))))

    ;; The processor cannot predict which side comes next. So the answer is added to the indices, and is no branch.
    (define (merge-parts! less? to at left left-start left-end right right-start right-end)
      (let loop ((i left-start) (j right-start) (k at))
        (cond ((eq? i left-end) (copy-elements! to k right j right-end))
              ((eq? j right-end) (copy-elements! to k left i left-end))
              (else (let* ((a (%vector-ref left i))
                           (b (%vector-ref right j))
                           (takes-right (less? b a))
                           (step (%integer-of-bool takes-right)))
                      (%vector-set to k (if takes-right b a))
                      (loop (%integer-subtract (next i) step) (%integer-add j step) (next k)))))))

    (define vector-merge
      (lambda/optional (less? left right)
                       ((left-start 0) (left-end (vector-length left))
                        (right-start 0) (right-end (vector-length right)))
        (merged-vector less? left left-start left-end right right-start right-end)))

    (define (merged-vector less? left left-start left-end right right-start right-end)
      (check-procedure less?)
      (check-part left left-start left-end)
      (check-part right right-start right-end)
      (let ((result (make-vector (+ (- left-end left-start) (- right-end right-start)))))
        (merge-parts! less? result 0 left left-start left-end right right-start right-end)
        result))

    (define vector-merge!
      (lambda/optional (less? to left right)
                       ((at 0) (left-start 0) (left-end (vector-length left))
                        (right-start 0) (right-end (vector-length right)))
        (vector-copy! to at (merged-vector less? left left-start left-end right right-start right-end))))

    ;;; Sorting.

    ;; Sorts a part of `to`. `spare` starts with the same elements there. The two change roles at each level, so
    ;; nothing is copied back.
    (define (merge-sort! less? to spare start end)
      (let ((count (%integer-subtract end start)))
        (cond ((eq? count 2) (sort-two! less? to start))
              ((> count 2)
               (let ((middle (%integer-add start (%integer-divide count 2))))
                 (merge-sort! less? spare to start middle)
                 (merge-sort! less? spare to middle end)
                 (if (and (> count 16) (not (less? (%vector-ref spare middle) (%vector-ref spare (previous middle)))))
                     (%move-part to start spare start end) ; long halves that are in order already
                     (merge-parts! less? to start spare start middle spare middle end)))))))

    (define (sort-two! less? v start)
      (let* ((a (%vector-ref v start))
             (b (%vector-ref v (next start)))
             (step (%integer-of-bool (less? b a))))
        (%vector-set v (%integer-add start step) a)
        (%vector-set v (%integer-subtract (next start) step) b)))

    ;; In a program with call/cc a comparison may return twice, so no place may be written twice. Each merge has a new
    ;; vector there. One that finds its next place filled has been resumed, and goes on in a copy of what came before.

    (define (vacant) #f) ; no sequence holds this procedure

    (define (copy-filled v count)
      (let ((copy (make-vector (vector-length v) vacant)))
        (vector-copy! copy 0 v 0 count)
        copy))

    (define (merge-afresh less? left right)
      (let ((left-end (vector-length left))
            (right-end (vector-length right)))
        (let loop ((to (make-vector (+ left-end right-end) vacant)) (i 0) (j 0) (k 0))
          (cond ((eq? i left-end) (copy-elements! to k right j right-end) to)
                ((eq? j right-end) (copy-elements! to k left i left-end) to)
                (else (let* ((a (%vector-ref left i))
                             (b (%vector-ref right j))
                             (takes-right (less? b a))
                             (step (%integer-of-bool takes-right))
                             (to (if (eq? (%vector-ref to k) vacant) to (copy-filled to k))))
                        (%vector-set to k (if takes-right b a))
                        (loop to (%integer-subtract (next i) step) (%integer-add j step) (next k))))))))

    (define (sort-afresh less? v start count)
      (case count
        ((0) (vector))
        ((1) (vector (%vector-ref v start)))
        ((2) (let* ((a (%vector-ref v start))
                    (b (%vector-ref v (next start)))
                    (swaps (less? b a)))
               (vector (if swaps b a) (if swaps a b))))
        (else (let ((half (%integer-divide count 2)))
                (merge-afresh less?
                              (sort-afresh less? v start half)
                              (sort-afresh less? v (%integer-add start half) (%integer-subtract count half)))))))

    ;; Takes a vector that nothing else holds, and may reuse it.
    (define (sorted-vector less? v)
      (check-procedure less?)
      (if (%reenters?)
          (vector-copy (sort-afresh less? v 0 (vector-length v)))
          (begin (merge-sort! less? v (vector-copy v) 0 (vector-length v)) v)))

    (define (list-sort less? elements) (vector->list (sorted-vector less? (list->vector elements))))

    ;; The pairs keep their order, so the argument is the sorted list too.
    (define (list-sort! less? elements)
      (let ((sorted (sorted-vector less? (list->vector elements))))
        (do ((rest elements (cdr rest)) (i 0 (next i)))
            ((eq? i (vector-length sorted)) elements)
          (set-car! rest (vector-ref sorted i)))))

    (define vector-sort
      (lambda/optional (less? v) ((start 0) (end (vector-length v))) (sorted-vector less? (vector-copy v start end))))

    (define vector-sort!
      (lambda/optional (less? v) ((start 0) (end (vector-length v)))
        (vector-copy! v start (vector-sort less? v start end))))

    ;;; Deleting neighbours. The first of each run stays.

    (define (list-delete-neighbor-dups same? elements)
      (check-procedure same?)
      (check-list elements)
      (if (null? elements)
          '()
          (cons (car elements)
                (let loop ((kept (car elements)) (rest (cdr elements)))
                  (list-case rest elements '() (head tail)
                    (if (same? kept head) (loop kept tail) (cons head (loop head tail))))))))

    (define (list-delete-neighbor-dups! same? elements)
      (check-procedure same?)
      (check-list elements)
      (let loop ((kept elements))
        (cond ((or (null? kept) (null? (cdr kept))) elements)
              ((same? (car kept) (cadr kept)) (set-cdr! kept (cddr kept)) (loop kept))
              (else (loop (cdr kept))))))

    (define vector-delete-neighbor-dups
      (lambda/optional (same? v) ((start 0) (end (vector-length v)))
        (list->vector (list-delete-neighbor-dups same? (vector->list v start end)))))

    (define vector-delete-neighbor-dups!
      (lambda/optional (same? v) ((start 0) (end (vector-length v))) (pack-distinct! same? v start end)))

    (define (pack-distinct! same? v start end)
      (check-procedure same?)
      (check-part v start end)
      (let loop ((i start) (new-end start))
        (cond ((eq? i end) new-end)
              ((and (> new-end start) (same? (vector-ref v (previous new-end)) (vector-ref v i)))
               (loop (next i) new-end))
              (else (vector-set! v new-end (vector-ref v i))
                    (loop (next i) (next new-end))))))

    ;;; Selection.

    (define (swap! v i j)
      (let ((element (vector-ref v i)))
        (vector-set! v i (vector-ref v j))
        (vector-set! v j element)))

    (define (median-of-three less? a b c)
      (cond ((less? b a) (cond ((less? c b) b) ((less? c a) c) (else a)))
            ((less? c a) a)
            ((less? c b) c)
            (else b)))

    ;; Dijkstra's three-way partition. Returns the bounds of the elements that equal the pivot.
    (define (partition! less? v pivot start end)
      (let loop ((low start) (i start) (high end))
        (cond ((eq? i high) (values low high))
              ((less? (vector-ref v i) pivot) (swap! v i low) (loop (next low) (next i) high))
              ((less? pivot (vector-ref v i)) (swap! v i (previous high)) (loop low i (previous high)))
              (else (loop low (next i) high)))))

    ;; Introselect. Puts at `place` what a sort would, with nothing greater before it and nothing less after it.
    ;; Once bad pivots have used up a linear budget, what is left is sorted.
    (define (select! less? v place start end)
      (let loop ((start start) (end end) (budget (* 8 (- end start))))
        (if (< budget 0)
            (vector-sort! less? v start end)
            (let* ((count (- end start))
                   (quartile (lambda (n) (vector-ref v (+ start (quotient (* n count) 4)))))
                   (pivot (median-of-three less? (quartile 1) (quartile 2) (quartile 3))))
              (let-values (((low high) (partition! less? v pivot start end)))
                (cond ((< place low) (loop start low (- budget count)))
                      ((>= place high) (loop high end (- budget count)))))))))

    (define (check-rank k most)
      (require (and (exact-integer? k) (<= 0 k most)) "a rank that the part of the vector has" k))

    (define (select-rank! less? v k start end)
      (check-procedure less?)
      (check-part v start end)
      (check-rank k (- end start 1))
      (select! less? v (+ start k) start end)
      (vector-ref v (+ start k)))

    (define (separate! less? v k start end)
      (check-procedure less?)
      (check-part v start end)
      (check-rank k (- end start))
      (if (< (+ start k) end) (select! less? v (+ start k) start end)))

    (define vector-select!
      (lambda/optional (less? v k) ((start 0) (end (vector-length v))) (select-rank! less? v k start end)))

    (define vector-separate!
      (lambda/optional (less? v k) ((start 0) (end (vector-length v))) (separate! less? v k start end)))

    (define (average a b) (/ (+ a b) 2))

    (define (median count element-of-rank if-empty mean)
      (check-procedure mean)
      (let ((half (quotient count 2)))
        (cond ((= count 0) if-empty)
              ((odd? count) (element-of-rank half))
              (else (mean (element-of-rank (- half 1)) (element-of-rank half))))))

    (define vector-find-median
      (lambda/optional (less? v if-empty) ((mean average))
        (let ((copy (vector-copy v)))
          (check-procedure less?)
          (median (vector-length v) (lambda (k) (vector-select! less? copy k)) if-empty mean))))

    (define vector-find-median!
      (lambda/optional (less? v if-empty) ((mean average))
        (begin
          (vector-sort! less? v)
          (median (vector-length v) (lambda (k) (vector-ref v k)) if-empty mean))))))
