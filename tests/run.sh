#!/bin/sh
# Runs test programs and scripts, $JOBS at a time, and adds up their last lines. One that ends badly counts as
# a failure. $EMULATOR, if set, runs the programs.
logs=$(mktemp -d) || exit 1
trap 'rm -rf "$logs"' EXIT
trap 'exit 1' INT TERM

printf '%s\n' "$@" | xargs -n 1 -P "${JOBS:-1}" sh -c '
    log=$0/${1##*/}
    case $1 in
    *.py) python3 -B "$1" ;;
    *) $EMULATOR "$1" ;;
    esac > "$log" 2>&1 && : > "$log.ok"
    exit 0' "$logs"

passed=0
failed=0
for test in "$@"; do
    log=$logs/${test##*/}
    counts=$(sed -n 's/^\([0-9]*\) passed, \([0-9]*\) failed$/\1 \2/p' "$log" | tail -n 1)
    good=${counts% *}
    bad=${counts#* }
    if [ ! -e "$log.ok" ] || [ "${good:-0}" -eq 0 ] || [ "$bad" -ne 0 ]; then
        grep -v '^[0-9]* passed, ' "$log"
        [ "${bad:-0}" -gt 0 ] || bad=1
    fi
    printf '%-44s %3d ok, %d not\n' "${test##*/}" "${good:-0}" "$bad"
    passed=$((passed + ${good:-0}))
    failed=$((failed + bad))
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
