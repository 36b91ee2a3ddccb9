#!/usr/bin/env bash
# Measures reading, expanding, printing, saving and restoring at one size and at ten times it.
# Usage: tests/benches/linearity.sh CINQ [SIZE]. It needs GNU time, and prints a table in Markdown.
set -euo pipefail
export LC_NUMERIC=C

cinq=$(realpath "${1:?usage: tests/benches/linearity.sh CINQ [SIZE]}")
size=${2:-10000}
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"

# Prints the line $2 for each number below $1, which takes the place of @.
lines() {
    awk -v count="$1" -v line="$2" 'BEGIN {
        parts = split(line, part, "@")
        for (n = 0; n < count; n++) {
            for (i = 1; i < parts; i++) printf "%s%d", part[i], n
            print part[parts]
        }
    }'
}

definitions() { lines "$1" '(define (f@ x) (let loop ((n x)) (cond ((> n @) n) (else (loop (+ n 1))))))'; }
rows() { echo "(define rows (map (lambda (n) (list n \"text\" (vector 'a 2.5))) (iota $((5 * $1)))))"; }

# Prints the processor seconds and the peak megabytes of one run, which must succeed.
measure() {
    env time --format '%U %S %M' --output cost "$cinq" "$@" > /dev/null
    awk '{ printf "%.2f s, %d MB", $1 + $2, $3 / 1024 }' cost
}

reading() { { echo '#;('; definitions "$1"; echo ')'; } > p.scm; measure run p.scm; }
expanding() { definitions "$1" > p.scm; measure run p.scm; }
expanding_one_body() { { echo '(lambda ()'; definitions "$1"; echo '0)'; } > p.scm; measure run p.scm; }
printing() { measure run -e "$(rows "$1") (write rows)"; }
saving() { measure run -e "$(rows "$1")" --save "$1.json"; }
restoring() { measure resume "$1.json"; }

echo "| work | n = $size | n = $((10 * size)) |"
echo '|---|---|---|'
for work in reading expanding expanding_one_body printing saving restoring; do
    small=$($work "$size")
    large=$($work $((10 * size)))
    echo "| ${work//_/ } | $small | $large |"
done
