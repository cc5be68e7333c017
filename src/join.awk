# Joins src/ into curvealg_impl.h: awk -f src/join.awk src/all.h
#
# A header (.h) is written where all.h lists it. Any other file may include only headers listed before that
# point, which keeps the folders layered. A template (.inc) is written at each use. Having the joined file
# include itself would make it shorter, but a compiler would read all of it again for every instance.
#
# A host may have macros called COUNT or LEFT, as the constants local to our functions are. They are set aside
# between the two lines of all.h that say so. That needs their names first, so the sources are read twice.

function fail(message) {
    print "join: " message > "/dev/stderr"
    exit 1
}

# The file that `line`, found in `path`, includes with quotes; "" if there is none.
function included(line, path,    words) {
    if (line !~ /^#include "/)
        return ""
    split(line, words, "\"")
    sub(/[^\/]*$/, "", path)
    path = path words[2]
    while (sub(/[^\/.]+\/\.\.\//, "", path))
        continue
    return path
}

function note_macro(line,    words) {
    if (line !~ /^#define CVA_/)
        return
    split(line, words, /[ (]/)
    if (!(words[2] in is_macro))
        macros[is_macro[words[2]] = ++macro_count] = words[2]
}

function note_constants(line,    items, count, i) {
    if (!sub(/^ *enum \{/, "", line) && !in_enum)
        return
    sub(/\/\*.*/, "", line)
    in_enum = line !~ /\}/
    count = split(line, items, ",")
    for (i = 1; i <= count; i++) {
        sub(/^ */, "", items[i])
        sub(/[ }].*/, "", items[i])
        if (items[i] ~ /^[A-Z][A-Z_0-9]*$/ && items[i] !~ /^CVA_/ && !(items[i] in is_shielded))
            shielded[is_shielded[items[i]] = ++shielded_count] = items[i]
    }
}

function emit(line,    i) {
    if (!printing)
        return
    print line
    for (i = 1; i <= shielded_count && line ~ /^\/\* The host's macros/; i++)
        if (line ~ /aside/)
            print "#pragma push_macro(\"" shielded[i] "\")\n#undef " shielded[i]
        else
            print "#pragma pop_macro(\"" shielded[i] "\")"
}

function write(path,    line, status, target) {
    written[path] = 1
    emit("/* ======== " path " ======== */")
    while ((status = (getline line < path)) > 0) {
        note_macro(line)
        note_constants(line)
        target = included(line, path)
        if (target == "")
            emit(line)
        else if (target ~ /\.inc$/)
            write(target)
        else if (target in written)
            continue
        else if (target == API)
            emit(written[API] = "#include \"" API "\"")
        else if (path == ARGV[1])
            write(target)
        else
            fail(path " uses " target ", which " ARGV[1] " does not list before it")
    }
    if (status < 0)
        fail("cannot read " path)
    close(path)
}

BEGIN {
    API = "curvealg.h"
    shielded_count = split("addmul clear", shielded, " ") # PARI's and curses'
    write(ARGV[1])
    split("", written)
    printing = 1
    print "/* curvealg's implementation. GENERATED from src/ by `make`: do not edit. Public domain. */"
    print "/* clang-format off */"
    write(ARGV[1])
    for (i = 1; i <= macro_count; i++)
        print "#undef " macros[i]
}
