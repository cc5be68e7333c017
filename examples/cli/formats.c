/* Other tools' files. Each is known by its extension or, on a pipe too, by a header that starts no formula.
 */
#include "cli.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char BLANKS[] = " \t", SPACE[] = " \t\r\n", DIGITS[] = "0123456789";

/* What follows `prefix`, which is in small letters, if the text starts with it in either case; or NULL. */
static const char *after_prefix(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++)
        if (tolower((unsigned char)*text) != *prefix)
            return NULL;
    return text;
}

static bool has_extension(const job *j, const char *extension) {
    const char *dot = j->path ? strrchr(j->path, '.') : NULL;
    const char *rest = dot ? after_prefix(dot, extension) : NULL;
    return rest && *rest == '\0';
}

static const char *skip(const char *text, const char *characters) {
    return text + strspn(text, characters);
}

/* ---- MPSolve's .pol: a comment, a type such as "dri" and then numbers, or options such as "Degree=5;" ----
 */

static bool starts_with_pol_type(const char *text) {
    return strcspn(text, SPACE) == 3 && strchr("ds", text[0]) && strchr("rc", text[1]) &&
           strchr("iqf", text[2]) && strspn(skip(text + 3, SPACE), "0123456789!") > 0;
}

/* Other options may come before the degree. */
static bool starts_with_pol_options(const char *text) {
    for (size_t options = 0; isalpha((unsigned char)*text) && options < 8; options++) {
        const char *end = text + strcspn(text, ";\r\n"), *value = after_prefix(text, "degree");
        if (*end != ';')
            return false;
        if (value && *skip(value, BLANKS) == '=' && skip(value, "0123456789= \t") == end)
            return *skip(end + 1, SPACE) != '\0';
        text = skip(end + 1, SPACE);
    }
    return false;
}

static bool is_mpsolve_file(const job *j) {
    const char *text = skip(j->text, SPACE);
    return *text != '\0' && (has_extension(j, ".pol") || *text == '!' || starts_with_pol_type(text) ||
                             starts_with_pol_options(text));
}

static curvealg_status read_mpsolve_file(job *j, curvealg_poly_list **list) {
    if (option_given(j, "--vars"))
        return fail(j, CURVEALG_BAD_INPUT, "--vars does not apply to a .pol file, whose variable is x");
    TRY(curvealg_poly_list_parse_mpsolve(j->ctx, list, j->text));
    if (j->modulus == 0)
        return CURVEALG_OK;
    char *text = NULL; /* reading it as a formula reduces it */
    curvealg_parse_options options = {"x", "I", 0, 0, j->modulus};
    TRY(curvealg_poly_text(j->ctx, &text, curvealg_poly_list_items(*list)[0], NULL));
    return curvealg_poly_list_parse(j->ctx, list, text, &options);
}

/* ---- msolve's .ms: a line of variables, a line with the characteristic, and the polynomials ---- */

static const char *next_line(const char *text) {
    text += strcspn(text, "\r\n");
    return text + (text[0] == '\r' && text[1] == '\n' ? 2 : text[0] != '\0');
}

/* Whether the line is one unsigned integer. */
static bool is_number_line(const char *line) {
    const char *start = skip(line, BLANKS), *end = skip(start, DIGITS);
    return end > start && strchr("\r\n", *skip(end, BLANKS)) != NULL;
}

/* A line of names cannot go on with a number. */
static bool is_msolve_file(const job *j) {
    const char *first = skip(j->text, SPACE);
    if (*first != '\0' && has_extension(j, ".ms"))
        return true;
    bool in_name = false;
    for (const char *p = first; !strchr("\r\n", *p); p++) {
        if (!isalpha((unsigned char)*p) && !strchr(in_name ? "0123456789_, \t" : BLANKS, *p))
            return false;
        in_name = *p != ',' && (in_name || isalpha((unsigned char)*p));
    }
    const char *second = skip(next_line(first), SPACE), *rest = skip(next_line(second), SPACE);
    return in_name && is_number_line(second) && *rest != '\0' && *rest != ',';
}

static curvealg_status read_characteristic(job *j, const char *line) {
    if (!is_number_line(line))
        return fail(j, CURVEALG_BAD_INPUT,
                    "line 2 of an msolve file must be the characteristic: 0 or a prime");
    errno = 0;
    uint64_t characteristic = strtoull(line, NULL, 10);
    if (errno != 0)
        return fail(j, CURVEALG_BAD_INPUT, "the characteristic on line 2 is not below 2^64");
    if (characteristic && j->modulus && characteristic != j->modulus)
        return fail(j, CURVEALG_BAD_INPUT, "--mod contradicts the file's characteristic, %llu",
                    (unsigned long long)characteristic);
    if (characteristic && !find_option(j->command->options, "--mod", strlen("--mod")))
        return fail(j, CURVEALG_BAD_INPUT, "'%s' needs characteristic 0", j->command->name);
    j->modulus = characteristic ? characteristic : j->modulus;
    return CURVEALG_OK;
}

/* The header is blanked out, so that errors keep their line numbers. --vars may reorder the variables. */
static curvealg_status read_msolve_file(job *j, curvealg_poly_list **list) {
    const char *first = skip(j->text, SPACE), *second = skip(next_line(first), SPACE);
    TRY(read_characteristic(j, second));
    size_t names = strcspn(first, "\r\n"), header = (size_t)(next_line(second) - j->text);
    size_t length = strlen(j->text) + 1;
    char *body = (char *)calloc(length + names + 1, 1);
    if (!body)
        return fail(j, CURVEALG_NO_MEMORY, "out of memory");
    memcpy(body, j->text, length);
    const char *variables = (const char *)memcpy(body + length, first, names);
    for (size_t i = 0; i < header; i++)
        body[i] = (char)(strchr("\r\n", body[i]) ? body[i] : ' ');
    curvealg_parse_options options = {option_text(j, "--vars", variables), NULL, 0, 0, j->modulus};
    curvealg_status status = curvealg_poly_list_parse(j->ctx, list, body, &options);
    free(body);
    return status;
}

const file_format file_formats[] = {
    {is_mpsolve_file, read_mpsolve_file},
    {is_msolve_file, read_msolve_file},
    {NULL, NULL},
};
