#!/bin/sh
# Writes the man page from the command's own help, so that the two cannot differ:  manual.sh COMMAND ...
set -e

# Turns one text of --help into roff. The general one has sections; that of a command is a subsection, and
# ends before the common options.
roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/\^/\\(ha/g' -e 's/^\./\\\&./' | awk -v topic="$1" '
        function leave_example() { if (example) print ".EE\n.RE\n.PP"; example = 0 }
        /^Usage: / { print topic ? ".SS " substr($0, 17) : ".SH SYNOPSIS\n" substr($0, 8) "\n.SH DESCRIPTION"; next }
        /^Common options:/ && topic { done = 1 }
        done || /^Commands:/ || /^See / { skipping = 1 }
        /^$/ { skipping = listing = 0 }
        skipping { next }
        /^$/ { leave_example(); paragraph = started; next }
        /^[A-Z][a-z ]*:$/ { listing = 1; paragraph = 0; if (!topic) print ".SH " toupper(substr($0, 1, length($0) - 1)); next }
        listing {
            match($0, /^  [^ ]+( [A-Z]+[^ ]*| [^ ]*[,|][^ ]*)? +/)
            name = substr($0, 3, RLENGTH - 2); sub(/ +$/, "", name)
            print ".TP\n\\fB" name "\\fR\n" substr($0, RLENGTH + 1); next
        }
        /^Exit status: / { print ".SH EXIT STATUS\n" substr($0, 14); next }
        /^  / && !example { print ".PP\n.RS 2\n.EX"; example = 1; paragraph = 0 }
        paragraph { print ".PP"; paragraph = 0 }
        { sub(/^  /, ""); print; started = 1 }
        END { leave_example() }'
}

version=$("$@" --version)
help=$("$@" --help)
printf '.TH CURVEALG 1 "" "%s"\n.nh\n.ad l\n' "$version"
printf '.SH NAME\ncurvealg \\- proven answers about polynomials and plane curves\n'
printf '%s\n' "$help" | roff ''
echo .SH COMMANDS
for name in $(printf '%s\n' "$help" | sed -n '/^Commands:/,/^$/s/^  \([^ ]*\).*/\1/p'); do
    "$@" "$name" --help | roff "$name"
done
