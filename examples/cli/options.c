/* Reading the command line. */
#include "cli.h"

#include <string.h>

const option common_options[] = {
    {"-f", "FILE", 0, 0, "read the input from a file"},
    {"--vars", "x,y,z", 0, 0, "the variables, greatest first (default: those of the input)"},
    {"--json", NULL, 0, 0, "write one JSON object"},
    {"--batch", NULL, 0, 0, "read one input a line, and write one JSON line for each"},
    {"--timeout", "S", 0, 0, "stop after S seconds; in a batch, for each line"},
    {"--memory", "MB", 1, SIZE_MAX >> 21, "stop rather than use more memory"},
    {"--threads", "N", 1, 1024, "default: all cores; the answer never depends on it"},
    {"--seed", "N", 0, UINT64_MAX, "for random choices; it never changes the mathematics"},
    {"--help", NULL, 0, 0, "show this help"},
    END_OF_OPTIONS};

const option *find_option(const option *table, const char *name, size_t length) {
    for (; table && table->name; table++)
        if (strlen(table->name) == length && memcmp(table->name, name, length) == 0)
            return table;
    return NULL;
}

static const setting *find_setting(const job *j, const char *name) {
    for (size_t i = 0; i < j->setting_count; i++)
        if (strcmp(j->settings[i].spec->name, name) == 0)
            return j->settings + i;
    return NULL;
}

bool option_given(const job *j, const char *name) {
    return find_setting(j, name) != NULL;
}

const char *option_text(const job *j, const char *name, const char *fallback) {
    const setting *s = find_setting(j, name);
    return s ? s->text : fallback;
}

uint64_t option_integer(const job *j, const char *name, uint64_t fallback) {
    const setting *s = find_setting(j, name);
    return s ? s->integer : fallback;
}

curvealg_status refuse_together(job *j, const char *first, const char *second) {
    if (option_given(j, first) && option_given(j, second))
        return fail(j, CURVEALG_BAD_INPUT, "%s cannot be used with %s", first, second);
    return CURVEALG_OK;
}

curvealg_status refuse_without(job *j, const char *first, const char *second) {
    if (option_given(j, first) && !option_given(j, second))
        return fail(j, CURVEALG_BAD_INPUT, "%s needs %s", first, second);
    return CURVEALG_OK;
}

/* The library reads the value, so that "2^61-1" and "1e6" work too. */
static bool read_integer(uint64_t *value, const char *text) {
    curvealg_ctx_options limits;
    memset(&limits, 0, sizeof limits);
    limits.max_bits = 1024;
    curvealg_ctx *ctx = curvealg_ctx_new(&limits);
    curvealg_parse_options no_variables = {"", NULL, 0, 0, 0};
    curvealg_poly *f = NULL;
    bool valid = curvealg_poly_parse(ctx, &f, text, &no_variables) == CURVEALG_OK;
    mpq_srcptr number = curvealg_poly_coefficient(f, 0);
    *value = 0;
    if (number) {
        valid = mpq_sgn(number) > 0 && mpz_cmp_ui(mpq_denref(number), 1) == 0 &&
                mpz_sizeinbase(mpq_numref(number), 2) <= 64;
        if (valid)
            mpz_export(value, NULL, 1, sizeof *value, 0, 0, mpq_numref(number));
    }
    curvealg_ctx_free(ctx);
    return valid;
}

static curvealg_status add_setting(job *j, const option *spec, const char *text) {
    setting s = {spec, text, 0};
    if (spec->value && !text)
        return fail(j, CURVEALG_BAD_INPUT, "%s needs a value: %s %s", spec->name, spec->name, spec->value);
    if (!spec->value && text)
        return fail(j, CURVEALG_BAD_INPUT, "%s takes no value", spec->name);
    if (option_given(j, spec->name))
        return spec->value ? fail(j, CURVEALG_BAD_INPUT, "%s is given twice", spec->name) : CURVEALG_OK;
    if (spec->most > 0 &&
        (!read_integer(&s.integer, text) || s.integer < spec->least || s.integer > spec->most))
        return fail(j, CURVEALG_BAD_INPUT, "%s needs an integer from %llu to %llu, not '%s'", spec->name,
                    (unsigned long long)spec->least, (unsigned long long)spec->most, text);
    if (j->setting_count == MAX_SETTINGS)
        return fail(j, CURVEALG_BAD_INPUT, "there are too many options");
    j->settings[j->setting_count++] = s;
    return CURVEALG_OK;
}

static curvealg_status refuse_option(job *j, const char *name, size_t length) {
    for (const command *const *other = commands; *other; other++)
        if (find_option((*other)->options, name, length))
            return fail(j, CURVEALG_BAD_INPUT, "%.*s does not apply to '%s'", (int)length, name,
                        j->command->name);
    return fail(j, CURVEALG_BAD_INPUT, "unknown option '%.*s'; see 'curvealg %s --help'", (int)length, name,
                j->command->name);
}

/* A polynomial may start with one minus sign. */
static bool is_option(const char *argument) {
    return strncmp(argument, "--", 2) == 0 || strcmp(argument, "-f") == 0 || strcmp(argument, "-h") == 0;
}

static bool takes_verb(const command *chosen) {
    return strncmp(chosen->operands, "OPERATION", strlen("OPERATION")) == 0;
}

/* Takes the arguments after the command's name. The operands are gathered at the start of the array. */
curvealg_status parse_arguments(job *j, int count, char **arguments) {
    bool only_operands = false;
    j->operands = arguments;
    for (int i = 0; i < count; i++) {
        if (only_operands || !is_option(arguments[i])) {
            if (!j->verb && takes_verb(j->command))
                j->verb = arguments[i];
            else
                j->operands[j->operand_count++] = arguments[i];
        } else if (strcmp(arguments[i], "--") == 0) {
            only_operands = true;
        } else {
            const char *name = strcmp(arguments[i], "-h") == 0 ? "--help" : arguments[i];
            size_t length = strcspn(name, "=");
            const option *spec = find_option(j->command->options, name, length);
            if (!spec && !(spec = find_option(common_options, name, length)))
                return refuse_option(j, name, length);
            const char *value = name[length] ? name + length + 1 : NULL;
            if (spec->value && !value && i + 1 < count)
                value = arguments[++i];
            TRY(add_setting(j, spec, value));
        }
    }
    if (!j->verb && takes_verb(j->command) && !option_given(j, "--help"))
        return fail(j, CURVEALG_BAD_INPUT, "'%s' needs an operation; see 'curvealg %s --help'",
                    j->command->name, j->command->name);
    return CURVEALG_OK;
}
