# Joins src/ into curvealg_impl.h: awk -f src/join.awk src/all.h
#
# A header (.h) is written where all.h lists it. Any other file may include only headers listed before that
# point, which keeps the folders layered. A template (.inc) with one user is written in place. A template
# with several users is written once, as a numbered part, and the joined file includes itself to reach it.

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

# Reads a file and all that it includes into `text`, and counts the users of each.
function load(path,    line, status, count, i, target) {
    while ((status = (getline line < path)) > 0)
        text[path, ++count] = line
    if (status < 0)
        fail("cannot read " path)
    close(path)
    lines[path] = count
    for (i = 1; i <= count; i++) {
        target = included(text[path, i], path)
        if (target != "" && target != API && !users[target]++)
            load(target)
    }
}

function emit(section, line) {
    output[section, ++size[section]] = line
}

function note_macro(line,    words) {
    if (line !~ /^#define CVA_/)
        return
    split(line, words, /[ (]/)
    if (!(words[2] in is_macro))
        macros[is_macro[words[2]] = ++macro_count] = words[2]
}

function write_template(path, section) {
    if (users[path] == 1)
        return write(path, section)
    if (!(path in part)) {
        part[path] = ++part_count
        write(path, part_count)
    }
    emit(section, "#define CVA_PART " part[path] " /* " path " */")
    emit(section, "#include \"curvealg_impl.h\"")
}

function write(path, section,    i, target) {
    written[path] = 1
    emit(section, "/* ======== " path " ======== */")
    for (i = 1; i <= lines[path]; i++) {
        note_macro(text[path, i])
        target = included(text[path, i], path)
        if (target == "")
            emit(section, text[path, i])
        else if (target ~ /\.inc$/)
            write_template(target, section)
        else if (target in written)
            continue
        else if (target == API)
            emit(section, written[API] = "#include \"" API "\"")
        else if (path == ARGV[1])
            write(target, section)
        else
            fail(path " uses " target ", which " ARGV[1] " does not list before it")
    }
}

function flush(section,    i) {
    for (i = 1; i <= size[section]; i++)
        print output[section, i]
}

BEGIN {
    API = "curvealg.h"
    load(ARGV[1])
    write(ARGV[1], 0)
    print "/* curvealg's implementation. GENERATED from src/ by `make`: do not edit. Public domain. */"
    print "/* clang-format off */"
    print "#ifndef CVA_PART"
    flush(0)
    for (i = 1; i <= macro_count; i++)
        print "#undef " macros[i]
    for (i = 1; i <= part_count; i++) {
        print "#elif CVA_PART == " i
        print "#undef CVA_PART"
        flush(i)
    }
    print "#endif"
}
