#!/bin/sh
# Runs test programs and scripts, and adds up their last lines. One that ends badly counts as a failure.
passed=0
failed=0
for test in "$@"; do
    case $test in
    *.py) output=$(python3 -B "$test" 2>&1) ;;
    *) output=$("$test" 2>&1) ;;
    esac
    status=$?
    counts=$(printf '%s\n' "$output" | sed -n 's/^\([0-9]*\) passed, \([0-9]*\) failed$/\1 \2/p' | tail -n 1)
    good=${counts% *}
    bad=${counts#* }
    if [ "$status" -ne 0 ] || [ "${good:-0}" -eq 0 ] || [ "$bad" -ne 0 ]; then
        printf '%s\n' "$output" | grep -v '^[0-9]* passed, '
        [ "${bad:-0}" -gt 0 ] || bad=1
    fi
    printf '%-44s %3d ok, %d not\n' "${test##*/}" "${good:-0}" "$bad"
    passed=$((passed + ${good:-0}))
    failed=$((failed + bad))
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
