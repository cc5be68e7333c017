/* What the commands on polynomial systems share, and msolve's input files. */
#include "systems.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

curvealg_status read_equations(job *j, equations *system) {
    static const char *const methods[] = {"default", "f4", "f5", "macaulay", "tropical"};
    const char *name = option_text(j, "--method", methods[0]);
    size_t method = 0, known = sizeof methods / sizeof methods[0];
    while (method < known && strcmp(name, methods[method]) != 0)
        method++;
    if (method == known)
        return fail(j, CURVEALG_BAD_INPUT, "--method: there is no method '%s'", name);
    curvealg_poly_list *list = NULL;
    input_shape shape = {0, 0, NULL, false};
    TRY(read_polynomials(j, &list, shape));
    system->polys = curvealg_poly_list_items(list);
    system->count = curvealg_poly_list_count(list);
    system->variables = system->count > 0 ? curvealg_poly_variables(system->polys[0]) : 0;
    system->method = (curvealg_groebner_method)method;
    return CURVEALG_OK;
}

curvealg_status put_member(job *j, const curvealg_poly *f, size_t index) {
    if (index > 0)
        fputs(j->json ? ", " : ",\n", j->out);
    fputs(j->json ? "\"" : "  ", j->out);
    TRY(put_polynomial(j, f));
    fputs(j->json ? "\"" : "", j->out);
    return CURVEALG_OK;
}

void put_proof_status(const job *j, bool proved) {
    if (j->json)
        fprintf(j->out, ", \"proved\": %s}\n", proved ? "true" : "false");
    else if (!proved)
        fputs("This answer is very likely right, but not proven.\n", j->out);
}

/* ---- msolve's files: a line of variables, a line with the characteristic, and the polynomials ---- */

static const char *next_line(const char *text) {
    text += strcspn(text, "\r\n");
    return text + (text[0] == '\r' && text[1] == '\n' ? 2 : text[0] != '\0');
}

static const char *skip_blanks(const char *text) {
    return text + strspn(text, " \t");
}

/* Whether the line is one unsigned integer. */
static bool is_number_line(const char *line) {
    size_t digits = strspn(skip_blanks(line), "0123456789");
    return digits > 0 && strchr("\r\n", *skip_blanks(skip_blanks(line) + digits)) != NULL;
}

/* Without the file's name, the header tells: a line of names cannot go on with a number. */
bool is_msolve_file(const job *j) {
    size_t length = j->path ? strlen(j->path) : 0;
    if (length > 3 && strcmp(j->path + length - 3, ".ms") == 0)
        return true;
    bool in_name = false;
    for (const char *p = j->text; !strchr("\r\n", *p); p++) {
        if (!isalpha((unsigned char)*p) && !strchr(in_name ? "0123456789_, \t" : " \t", *p))
            return false;
        in_name = *p != ',' && (in_name || isalpha((unsigned char)*p));
    }
    const char *second = next_line(j->text), *rest = next_line(second);
    rest += strspn(rest, " \t\r\n");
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
curvealg_status read_msolve_file(job *j, curvealg_poly_list **list) {
    const char *second = next_line(j->text);
    TRY(read_characteristic(j, second));
    size_t names = strcspn(j->text, "\r\n"), header = (size_t)(next_line(second) - j->text);
    size_t length = strlen(j->text) + 1;
    char *body = (char *)calloc(length + names + 1, 1), *variables = body + length;
    if (!body)
        return fail(j, CURVEALG_NO_MEMORY, "out of memory");
    memcpy(body, j->text, length);
    memcpy(variables, j->text, names);
    for (size_t i = 0; i < header; i++)
        body[i] = (char)(strchr("\r\n", body[i]) ? body[i] : ' ');
    curvealg_parse_options options = {option_text(j, "--vars", variables), NULL, 0, 0, j->modulus};
    curvealg_status status = curvealg_poly_list_parse(j->ctx, list, body, &options);
    free(body);
    return status;
}
