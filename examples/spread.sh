#!/bin/sh
# Spreads a file with one input a line over cores or machines, with GNU parallel:
#
#     spread.sh [-m MACHINES] [-n LINES] INPUT FOLDER COMMAND [OPTION ...]
#     spread.sh curves.txt run topology --timeout 60 > answers.jsonl
#
# Line n of the output answers line n of INPUT, which is in UTF-8 or Windows-1252. FOLDER keeps the pieces of
# LINES lines (default 100), their answers, and the job log. After an interruption the same command does only
# the pieces that are missing. MACHINES is a file with one ssh login a line, and ":" for this machine. Each needs
# `curvealg` on its PATH, or at $CURVEALG, and nothing else: a piece travels on standard input.
set -eu

machines='' lines=100
while getopts m:n: flag; do
    case $flag in
    m) machines=$OPTARG ;;
    n) lines=$OPTARG ;;
    *) exit 2 ;;
    esac
done
shift $((OPTIND - 1))
if [ $# -lt 3 ]; then
    echo "usage: $0 [-m MACHINES] [-n LINES] INPUT FOLDER COMMAND [OPTION ...]" >&2
    exit 2
fi
input=$1 folder=$2
shift 2

# The log knows pieces only by their numbers, so a folder must serve one task.
task="$(cksum < "$input") $lines $*"
mkdir -p "$folder/answers"
[ -e "$folder/task" ] || printf '%s\n' "$task" > "$folder/task"
if [ "$(cat "$folder/task")" != "$task" ]; then
    echo "$0: $folder belongs to another input or command" >&2
    exit 2
fi

# A line that is refused has its answer too. So a piece has failed only if it printed nothing, or was killed.
job='answers=$("$@" --batch --threads 1); [ $? -le 3 ] && [ -n "$answers" ] && printf "%s\n" "$answers"'
parallel --pipe -N "$lines" --joblog "$folder/log" --resume-failed --results "$folder/answers/{#}" \
    ${machines:+--sshloginfile "$machines"} -q sh -c "$job" piece "${CURVEALG:-curvealg}" "$@" \
    < "$input" > /dev/null || { echo "$0: some pieces failed; see $folder/log, and run this again" >&2; exit 1; }

piece=1
while [ -e "$folder/answers/$piece" ]; do
    cat "$folder/answers/$piece"
    piece=$((piece + 1))
done
