#!/usr/bin/env bash
# Compares writing the JSON trace of (fib 22) to a file with taking the checksum of that file.
# Usage: tests/benches/trace.sh CINQ [RUNS]. It prints the least processor time of each, and their ratio.
set -euo pipefail
export LC_NUMERIC=C

cinq=$(realpath "${1:?usage: tests/benches/trace.sh CINQ [RUNS]}")
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"

echo '(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 22)' > fib.scm
for _ in $(seq "${2:-5}"); do
    rm -f fib.jsonl
    TIMEFORMAT='trace %U %S'
    time "$cinq" trace fib.scm -o fib.jsonl
    TIMEFORMAT='md5sum %U %S'
    time md5sum fib.jsonl > /dev/null
done 2> times.txt
awk '!($1 in least) || $2 + $3 < least[$1] { least[$1] = $2 + $3 }
    END { printf "trace %.2f s, md5sum %.2f s, ratio %.1f\n",
        least["trace"], least["md5sum"], least["trace"] / least["md5sum"] }' times.txt
