#!/usr/bin/env bash
# Times cinq beside other Scheme systems and prints ratios to Petite Chez as Markdown.
set -euo pipefail
export LC_NUMERIC=C

benches=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
readonly benches
readonly folders=(programs ordinary corners untuned)
readonly known_systems=(cinq petite chez guile guile-interpreter)

usage() {
    cat <<END
Usage: tests/benches/compare.sh [OPTION]... [PROGRAM|FOLDER]...

Checks each system's output, and prints a table of times relative to Petite's
for each folder (${folders[*]}). Start-up is left out
of these times, and shown apart. Name programs (fib) or folders (ordinary) to
run only those.

  --systems A,B  what to run beside petite, which always runs (default: all of
                 ${known_systems[*]})
  --runs N       runs of each program on each system; the quickest counts
                 (default: 5)
  --clock WHICH  own: each program reads its system's clock before its first
                 form and after its last (default)
                 cpu: the process's processor time less that of an empty
                 program, which is steadier on a busy computer
  --cinq FILE    time this binary instead of building one
  -h, --help     print this help

Exit status: 0 if all went well, 1 if an output was wrong, 2 if it could not start.
END
}

die() {
    echo "compare.sh: $*" >&2
    exit 2
}

contains() {
    local item
    for item in "${@:2}"; do
        [[ $item == "$1" ]] && return 0
    done
    return 1
}

parse_options() {
    local chosen=("${known_systems[@]}") name
    runs=5 clock=own cinq='' wanted=()
    while (($#)); do
        case $1 in
        --systems | --runs | --clock | --cinq)
            [[ -n ${2:-} ]] || die "$1 needs a value"
            case $1 in
            --systems) IFS=, read -ra chosen <<<"$2" ;;
            --runs) runs=$2 ;;
            --clock) clock=$2 ;;
            --cinq) cinq=$2 ;;
            esac
            shift
            ;;
        -h | --help) usage && exit ;;
        -*) die "unknown option $1; see --help" ;;
        *)
            name=$(basename "$1" .scm)
            contains "$name" "${folders[@]}" || compgen -G "$benches/*/$name.out" >/dev/null ||
                die "there is no program or folder named $name"
            wanted+=("$name")
            ;;
        esac
        shift
    done
    [[ $runs =~ ^[1-9][0-9]*$ ]] || die "--runs needs a positive whole number, not $runs"
    contains "$clock" own cpu || die "--clock is own or cpu, not $clock"
    for name in "${chosen[@]}"; do
        contains "$name" "${known_systems[@]}" ||
            die "unknown system $name; choose from: ${known_systems[*]}"
    done
    systems=(petite)
    for name in "${chosen[@]}"; do
        contains "$name" "${systems[@]}" || systems+=("$name")
    done
}

# MIT Scheme also installs itself as `scheme`, so try the unambiguous names first.
chez=$(command -v chezscheme || command -v chez || echo scheme)

check_tools() {
    local name tool package missing=()
    for name in "${systems[@]}"; do
        case $name in
        cinq) continue ;;
        petite) tool=petite package=chezscheme ;;
        chez) tool=$chez package=chezscheme ;;
        guile*) tool=guile package=guile-3.0 ;;
        esac
        command -v "$tool" >/dev/null || contains "$package" "${missing[@]}" || missing+=("$package")
    done
    ((${#missing[@]} == 0)) || die "some tools are missing. On Debian or Ubuntu, run
  sudo apt-get install ${missing[*]}
or leave systems out with --systems."
}

find_cinq() {
    if [[ -z $cinq ]]; then
        command -v cargo >/dev/null || die "cargo is missing; install Rust, or pass --cinq FILE"
        local target=${CARGO_TARGET_DIR:-$benches/../../target}
        cargo build --release --manifest-path "$benches/../../Cargo.toml" --target-dir "$target" \
            --package cinq-cli || die "cinq did not build"
        cinq=$target/release/cinq
    fi
    command -v "$cinq" >/dev/null || die "$cinq is not an executable file"
}

# Sets `invocation` to the command that runs program $2 on system $1. Each system gets its own
# copy, so that Guile's interpreter never finds code that its compiler has cached.
prepare() {
    local copy now shim=/dev/null
    copy=$scratch/$1-$(basename "$2")
    case $1 in
    cinq) invocation=("$cinq" run "$copy") ;;
    petite) invocation=(petite --script "$copy") ;;
    chez) invocation=("$chez" --script "$copy") ;;
    guile) invocation=(guile --auto-compile -s "$copy") ;;
    guile-interpreter) invocation=(guile --no-auto-compile -s "$copy") ;;
    esac
    if grep -q define-record-type "$2"; then
        case $1 in
        petite | chez) shim=$benches/shims/chez-records.scm ;;
        guile*) shim=$benches/shims/guile-records.scm ;;
        esac
    fi
    case $1 in
    cinq) now='(/ (current-jiffy) (jiffies-per-second))' ;;
    petite | chez) now="(let ((t (current-time 'time-monotonic))) (+ (time-second t) (/ (time-nanosecond t) 1000000000)))" ;;
    guile*) now='(/ (get-internal-real-time) internal-time-units-per-second)' ;;
    esac
    {
        cat "$shim"
        echo "(define benchmark-start $now)"
        cat "$2"
        echo "(display (exact->inexact (- $now benchmark-start)) (current-error-port))"
    } >"$copy"
}

# Prints the seconds of one run of program $2 on system $1, or `wrong`.
time_once() {
    local TIMEFORMAT='%3U %3S'
    prepare "$1" "$2"
    # An untimed run fills Guile's cache, so that its compiler is not timed.
    [[ $1 != guile ]] || "${invocation[@]}" </dev/null &>/dev/null || true
    if ! { time "${invocation[@]}" </dev/null >"$scratch/output" 2>"$scratch/errors"; } 2>"$scratch/cpu" ||
        ! cmp -s "$scratch/output" "${2%.scm}.out"; then
        echo "compare.sh: $1 failed or gave the wrong output on $2:" >&2
        head -q -n 5 "$scratch/output" "$scratch/errors" >&2
        echo wrong
    elif [[ $clock == own ]]; then
        awk 'END { printf "%.6f\n", $NF }' "$scratch/errors"
    else
        awk -v empty="${start_up[$1]:-0}" '{ printf "%.3f\n", $1 + $2 - empty }' "$scratch/cpu"
    fi
}

# Prints the least seconds of program $1 on each of the other arguments, or `wrong`. The systems
# take turns, so that a slow minute affects them alike.
measure() {
    local run system
    for ((run = 0; run < runs; run++)); do
        for system in "${@:2}"; do
            printf '%s ' "$(time_once "$system" "$1")"
        done
        echo
    done | awk '
        {
            for (i = 1; i <= NF; i++)
                if (NR == 1 || $i == "wrong" || (least[i] != "wrong" && $i < least[i])) least[i] = $i
            count = NF
        }
        END { for (i = 1; i <= count; i++) printf "%s ", least[i] }'
}

# Turns lines of `program seconds...`, with Petite's first, into a table. A column with a wrong
# output gets no mean, since it would not be a mean over the same programs.
tabulate() {
    awk -v systems="${systems[*]}" '
        BEGIN {
            count = split(systems, name)
            printf "| program | petite (s) |"
            for (i = 2; i <= count; i++) printf " %s |", name[i]
            printf "\n|---|"
            for (i = 1; i <= count; i++) printf "--:|"
            print ""
        }
        {
            printf "| %s | %s |", $1, $2 == "wrong" ? $2 : sprintf("%.3f", $2)
            for (i = 2; i <= count; i++) {
                time = $(i + 1)
                if (time == "wrong" || $2 == "wrong") {
                    spoilt[i] = 1
                    printf " %s |", time == "wrong" ? time : "-"
                } else {
                    logs[i] += log(time / $2)
                    printf " %.2f |", time / $2
                }
            }
            print ""
        }
        END {
            printf "| **geometric mean** | |"
            for (i = 2; i <= count; i++)
                printf " %s |", spoilt[i] ? "-" : sprintf("**%.2f**", exp(logs[i] / NR))
            print ""
        }'
}

# Fills `start_up` with each system's processor time for an empty program, and prints it.
time_start_up() {
    local index seconds
    touch "$scratch/empty.scm" "$scratch/empty.out"
    read -ra seconds <<<"$(clock=cpu measure "$scratch/empty.scm" "${systems[@]}")"
    printf '### Start-up\n\n| system | processor time (ms) |\n|---|--:|\n'
    for index in "${!systems[@]}"; do
        [[ ${seconds[index]} != wrong ]] || die "${systems[index]} cannot run an empty program"
        start_up[${systems[index]}]=${seconds[index]}
        printf '| %s | %.0f |\n' "${systems[index]}" "${seconds[index]}e3"
    done
    echo
}

compare_folder() {
    local file name system row rows=() chosen=("${systems[@]}")
    # The programs of two folders use standard names that Guile keeps in modules, or lacks.
    local systems=()
    for system in "${chosen[@]}"; do
        [[ $1 =~ corners|untuned && $system == g* ]] || systems+=("$system")
    done
    for file in "$benches/$1"/*.scm; do
        name=$(basename "$file" .scm)
        ((${#wanted[@]} == 0)) || contains "$1" "${wanted[@]}" || contains "$name" "${wanted[@]}" ||
            continue
        echo "timing $1/$name" >&2
        row="$name $(measure "$file" "${systems[@]}")"
        [[ $row != *wrong* ]] || status=1
        rows+=("$row")
    done
    ((${#rows[@]})) || return 0
    printf '### tests/benches/%s\n\nLeast of %s runs by the %s clock, as a multiple of Petite'\''s.\n\n' \
        "$1" "$runs" "$clock"
    printf '%s\n' "${rows[@]}" | tabulate
    echo
}

parse_options "$@"
check_tools
if contains cinq "${systems[@]}"; then
    find_cinq
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_CACHE_HOME=$scratch/cache

status=0
declare -A start_up
time_start_up
for folder in "${folders[@]}"; do
    compare_folder "$folder"
done
exit "$status"
