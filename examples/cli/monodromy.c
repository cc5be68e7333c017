/* curvealg monodromy */
#include <stdio.h> /* before GMP, which then declares gmp_fprintf */

#include "monodromy.h"

#include "numbers.h"

#include <stdlib.h>
#include <string.h>

/* Cycles on 1, ..., n, as GAP writes them. */
static void put_cycles(job *j, const size_t *permutation, size_t n) {
    bool identity = true;
    for (size_t first = 0; first < n; first++) {
        size_t i = permutation[first];
        while (i > first)
            i = permutation[i];
        if (i < first || permutation[first] == first)
            continue;
        fprintf(j->out, "(%zu", first + 1);
        for (i = permutation[first]; i != first; i = permutation[i])
            fprintf(j->out, ",%zu", i + 1);
        fputs(")", j->out);
        identity = false;
    }
    if (identity)
        fputs("()", j->out);
}

/* Two rationals in a row, as --path reads them. */
static void put_point(job *j, mpq_srcptr point) {
    gmp_fprintf(j->out, "%Qd", point);
    if (mpq_sgn(point + 1) != 0)
        gmp_fprintf(j->out, "%+Qd*I", point + 1);
}

static curvealg_status put_root(job *j, curvealg_complex_roots *roots, size_t index, int width) {
    char *text = NULL;
    TRY(curvealg_complex_roots_text(j->ctx, &text, roots, index, (size_t)option_integer(j, "--digits", 0)));
    fprintf(j->out, "%-*s", width, text);
    curvealg_free(j->ctx, text);
    return CURVEALG_OK;
}

enum { COLUMN = 42 };

static curvealg_status put_loop(job *j, const curvealg_monodromy *m, size_t index) {
    curvealg_path *loop = NULL;
    TRY(curvealg_monodromy_loop(j->ctx, &loop, m, index));
    for (size_t i = 0; i < curvealg_path_count(loop); i++) {
        fputs(i ? ", " : "\n        along ", j->out);
        put_point(j, curvealg_path_vertex(loop, i));
    }
    curvealg_free(j->ctx, loop);
    return CURVEALG_OK;
}

static curvealg_status put_branch_points(job *j, const curvealg_monodromy *m) {
    size_t count = curvealg_monodromy_count(m);
    if (count == 0)
        fputs("\nThere is no branch point.\n", j->out);
    else
        fprintf(j->out, "\n%zu branch points, whose permutations multiply to () in this order:\n", count);
    for (size_t i = 0; i < count; i++) {
        fprintf(j->out, "%5zu   ", i + 1);
        if (curvealg_monodromy_point(m, i) == CURVEALG_NONE)
            fprintf(j->out, "%-*s", COLUMN, "infinity");
        else
            TRY(put_root(j, curvealg_monodromy_critical(m), curvealg_monodromy_point(m, i), COLUMN));
        fputs("  ", j->out);
        put_cycles(j, curvealg_monodromy_permutation(m, i), curvealg_monodromy_sheets(m));
        if (option_given(j, "--loops"))
            TRY(put_loop(j, m, i));
        fputs("\n", j->out);
    }
    return CURVEALG_OK;
}

void put_monodromy_group(job *j, const curvealg_monodromy *m) {
    size_t n = curvealg_monodromy_sheets(m), orbits = curvealg_monodromy_orbits(m);
    curvealg_group_kind kind = curvealg_monodromy_kind(m);
    fputs("The monodromy group ", j->out);
    if (kind == CURVEALG_GROUP_OTHER)
        fputs("has", j->out);
    else
        fprintf(j->out, "is %c%zu, of", kind == CURVEALG_GROUP_SYMMETRIC ? 'S' : 'A', n);
    gmp_fprintf(j->out, " order %Zd", curvealg_monodromy_order(m));
    fputs(orbits == 1 ? ", and is transitive" : ", and the orbits", j->out);
    for (size_t orbit = 0; orbits > 1 && orbit < orbits; orbit++) {
        const char *before = " [";
        for (size_t i = 0; i < n; i++) {
            if (curvealg_monodromy_orbit_of(m, i) == orbit) {
                fprintf(j->out, "%s%zu", before, i + 1);
                before = ",";
            }
        }
        fputs("]", j->out);
    }
    fputs(".\n", j->out);
}

static curvealg_status put_report(job *j, const curvealg_monodromy *m) {
    size_t n = curvealg_monodromy_sheets(m), count = curvealg_monodromy_count(m);
    fprintf(j->out, "%zu sheet%s over the base point ", n, n == 1 ? "" : "s");
    put_point(j, curvealg_monodromy_base(m));
    fputs(":\n", j->out);
    for (size_t i = 0; i < n; i++) {
        fprintf(j->out, "%5zu   ", i + 1);
        TRY(put_root(j, curvealg_monodromy_fibre(m), i, 0));
        fputs("\n", j->out);
    }
    TRY(put_branch_points(j, m));
    fputs("\n", j->out);
    put_monodromy_group(j, m);
    fputs(count ? "For GAP: Group(" : "For GAP: Group(()", j->out);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", j->out);
        put_cycles(j, curvealg_monodromy_permutation(m, i), n);
    }
    fputs(");\n", j->out);
    return CURVEALG_OK;
}

static curvealg_status draw_loops(job *j, const char *path, const curvealg_monodromy *m,
                                  const curvealg_poly *f) {
    char title[MESSAGE_BYTES], *formula = NULL, *svg = NULL;
    curvealg_text_options room = {40};
    curvealg_svg_options style = {0, title};
    TRY(curvealg_poly_text(j->ctx, &formula, f, &room));
    snprintf(title, sizeof title, "Branch points of %.70s", formula);
    TRY(curvealg_monodromy_svg(j->ctx, &svg, m, &style));
    TRY(write_file(j, path, svg));
    if (!j->json)
        fprintf(j->out, "\nWrote %s\n", path);
    return CURVEALG_OK;
}

/* Adds up the real and imaginary parts of a polynomial in I. */
static void add_parts(mpq_ptr parts, const curvealg_poly *number) {
    for (size_t i = 0; i < curvealg_poly_terms(number); i++) {
        uint32_t turns = curvealg_poly_exponents(number, i)[0] % 4;
        (turns < 2 ? mpq_add : mpq_sub)(parts + turns % 2, parts + turns % 2,
                                        curvealg_poly_coefficient(number, i));
    }
}

/* Each comma gets a space after it, since a bare "0,5" would be refused as a decimal comma. */
static curvealg_status read_vertices(job *j, curvealg_poly_list **list) {
    curvealg_parse_options only_i = {"I", NULL, 0, 0, 0};
    const char *text = option_text(j, "--path", "");
    char *spaced = (char *)calloc(2 * strlen(text) + 1, 1);
    if (!spaced)
        return fail(j, CURVEALG_NO_MEMORY, "there is no memory for the path");
    for (char *end = spaced; *text; text++) {
        *end++ = *text;
        if (*text == ',' && text[1] != ' ')
            *end++ = ' ';
    }
    curvealg_status status = curvealg_poly_list_parse(j->ctx, list, spaced, &only_i);
    free(spaced);
    return status ? fail(j, status, "--path: %s", curvealg_message(j->ctx)) : CURVEALG_OK;
}

static curvealg_status read_path(job *j, curvealg_path **path) {
    curvealg_poly_list *list = NULL;
    TRY(read_vertices(j, &list));
    size_t count = curvealg_poly_list_count(list);
    mpq_ptr parts = (mpq_ptr)malloc(2 * count * sizeof *parts);
    if (!parts)
        return fail(j, CURVEALG_NO_MEMORY, "there is no memory for the path");
    for (size_t i = 0; i < count; i++) {
        mpq_inits(parts + 2 * i, parts + 2 * i + 1, (mpq_ptr)NULL);
        add_parts(parts + 2 * i, curvealg_poly_list_items(list)[i]);
    }
    curvealg_status status = curvealg_path_from_mpq(j->ctx, path, count, parts);
    for (size_t i = 0; i < 2 * count; i++)
        mpq_clear(parts + i);
    free(parts);
    return status;
}

static curvealg_status run_path(job *j, const curvealg_poly *f) {
    curvealg_path *path = NULL;
    curvealg_continuation *result = NULL;
    TRY(read_path(j, &path));
    TRY(curvealg_continuation_compute(j->ctx, &result, f, path, NULL));
    if (j->json) {
        curvealg_json_options format = json_options(j);
        char *json = NULL;
        TRY(curvealg_continuation_json(j->ctx, &json, result, &format));
        fprintf(j->out, "%s\n", json);
        return CURVEALG_OK;
    }
    const size_t *permutation = curvealg_continuation_permutation(result);
    size_t n = curvealg_complex_roots_count(curvealg_continuation_start(result));
    mpq_srcptr start = curvealg_path_vertex(path, 0);
    mpq_srcptr end = curvealg_path_vertex(path, curvealg_path_count(path) - 1);
    fputs("Each sheet at the start of the path, and at its end:\n", j->out);
    for (size_t i = 0; i < n; i++) {
        fprintf(j->out, "%5zu   ", i + 1);
        TRY(put_root(j, curvealg_continuation_start(result), i, COLUMN));
        fputs(" -> ", j->out);
        TRY(put_root(j, curvealg_continuation_end(result), permutation[i], 0));
        fputs("\n", j->out);
    }
    if (mpq_equal(start, end) && mpq_equal(start + 1, end + 1)) {
        fputs("\nThe path is closed, and its permutation is ", j->out);
        put_cycles(j, permutation, n);
        fputs("\n", j->out);
    }
    return CURVEALG_OK;
}

static curvealg_status run(job *j) {
    const char *picture = option_text(j, "--svg", NULL);
    const curvealg_poly *f = NULL;
    curvealg_monodromy *m = NULL;
    curvealg_monodromy_options settings = {option_given(j, "--star")};
    TRY(refuse_together(j, "--star", "--path"));
    TRY(refuse_together(j, "--loops", "--path"));
    TRY(refuse_together(j, "--svg", "--path"));
    TRY(read_polynomial(j, &f, 2, NULL));
    if (option_given(j, "--path"))
        return run_path(j, f);
    TRY(curvealg_monodromy_compute(j->ctx, &m, f, &settings));
    if (j->json) {
        curvealg_json_options format = json_options(j);
        char *json = NULL;
        TRY(curvealg_monodromy_json(j->ctx, &json, m, &format));
        fprintf(j->out, "%s\n", json);
    } else {
        TRY(put_report(j, m));
    }
    return picture ? draw_loops(j, picture, m, f) : CURVEALG_OK;
}

static const option options[] = {
    {"--star", NULL, 0, 0, "loops straight from the base point (default: along a spanning tree)"},
    {"--loops", NULL, 0, 0, "also list the vertices of each loop"},
    {"--path", "Z0,Z1,...", 0, 0, "instead continue the sheets along this polygon, such as 1,I,-1"},
    OPTION_DIGITS,
    OPTION_SVG,
    END_OF_OPTIONS};

const command monodromy_command = {
    "monodromy",
    "[F]",
    "how the solutions y of a curve are permuted as x goes round its branch points",
    "Sheets count from 1 here, and from 0 in JSON. Repeated factors count once.\n"
    "\n"
    "  curvealg monodromy --svg loops.svg 'x^3 y + y^3 + x'\n"
    "  curvealg monodromy --path '1, I, -1, -I, 1' 'y^3 = x'\n",
    options,
    run};
