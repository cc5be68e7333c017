#!/bin/bash
# Runs one target, which `make fuzz` has built, from its seeds: run.sh PROGRAM [LIBFUZZER OPTION ...]
# What it finds stays beside the program: a corpus, and each input that failed. `PROGRAM FILE` repeats one.
set -euo pipefail
program=$1
corpus=$program.corpus
seeds=$(dirname "$0")/seeds/${program##*/}
mkdir -p "$corpus"

# A seed is a line, with the escapes of printf's %b. The jobs have none, since any bytes spell a polynomial.
if [ -f "$seeds" ]; then
    count=0
    while IFS= read -r seed; do
        printf '%b' "$seed" > "$corpus/seed-$((count += 1))"
    done < "$seeds"
fi

# The sanitizers of clang 14 can crash on the wider address randomization of recent kernels.
fixed_layout=(setarch "$(uname -m)" -R)
"${fixed_layout[@]}" true 2> /dev/null || fixed_layout=()

if ! "${fixed_layout[@]}" "$program" -max_len=160 -len_control=0 -timeout=120 -print_final_stats=1 \
    -artifact_prefix="$program." "${@:2}" "$corpus" > "$program.log" 2>&1; then
    tail -n 60 "$program.log"
    exit 1
fi
echo "${program##*/}: $(sed -n 's/^stat::number_of_executed_units: //p' "$program.log") inputs"
