/* The frame of the command. To add a command, write one file that defines a `command`, declare it at the end
 * of this file, and list it in commands.c. expand.c is the shortest example. */
#ifndef CLI_H
#define CLI_H

#include "curvealg.h"

#include <stdbool.h>
#include <stdio.h>

#ifdef __GNUC__
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define PRINTF_LIKE(format_index)
#endif

/* Returns from a function if a call fails. */
#define TRY(call)                                                                                            \
    do {                                                                                                     \
        curvealg_status tried = (call);                                                                      \
        if (tried != CURVEALG_OK)                                                                            \
            return tried;                                                                                    \
    } while (0)

/* ---- Commands and their options (options.c, help.c) ---- */

typedef struct option {
    const char *name;     /* with its dashes; NULL ends a table */
    const char *value;    /* what the help calls its value; NULL for a flag */
    uint64_t least, most; /* if most > 0, the value is checked to be an integer in this range */
    const char *help;
} option;

/* Rows that several commands share. */
/* clang-format off */
#define OPTION_MOD {"--mod", "P", 2, UINT64_MAX, "work over F_P, for a prime P below 2^64"}
#define OPTION_DIGITS {"--digits", "D", 1, 10000000, "digits of each enclosure (default 15)"}
#define OPTION_SVG {"--svg", "FILE", 0, 0, "also write a picture"}
#define END_OF_OPTIONS {NULL, NULL, 0, 0, NULL}
/* clang-format on */

enum { MESSAGE_BYTES = 1024, MAX_SETTINGS = 32 };

typedef struct setting {
    const option *spec;
    const char *text;
    uint64_t integer;
} setting;

/* One run of a command on one input. Its context is freed afterwards, so a command need free nothing. */
typedef struct job {
    curvealg_ctx *ctx;
    FILE *out;        /* reaches standard output only if the command succeeds */
    bool json;        /* then the command writes one JSON object on one line */
    const char *text; /* the input, in UTF-8 */
    const char *path; /* of -f, or NULL */
    const char *verb; /* the first operand, if the usage line starts with OPERATION */
    uint64_t modulus; /* from --mod or from a file's header; 0 for none */

    /* The frame's own. */
    const struct command *command;
    setting settings[MAX_SETTINGS];
    size_t setting_count;
    char **operands;
    size_t operand_count;
    char message[MESSAGE_BYTES];
} job;

typedef struct command {
    const char *name;
    const char *operands;  /* for the usage line */
    const char *summary;   /* one line */
    const char *details;   /* lines for its --help, with an example */
    const option *options; /* besides the common ones; all others are refused */
    curvealg_status (*run)(job *j);
} command;

extern const option common_options[];
extern const command *const commands[]; /* ends with NULL */

bool option_given(const job *j, const char *name);
const char *option_text(const job *j, const char *name, const char *fallback);
uint64_t option_integer(const job *j, const char *name, uint64_t fallback);

/* Fails if both options are given. */
curvealg_status refuse_together(job *j, const char *first, const char *second);

/* Fails if the first option is given without the second. */
curvealg_status refuse_without(job *j, const char *first, const char *second);

const option *find_option(const option *table, const char *name, size_t length);
curvealg_status parse_arguments(job *j, int count, char **arguments);
void print_help(FILE *out, const command *topic);

/* ---- Input (input.c) ---- */

/* What a command reads. Zero means any. */
typedef struct input_shape {
    size_t count;          /* of polynomials */
    size_t dimension;      /* as in curvealg_parse_options: 1 for roots, 2 for curves */
    const char *constants; /* likewise: "I" or "a" */
    bool silent;           /* the input is not shown to people, as it is by default */
} input_shape;

/* These read j->text under --vars and --mod, as formulas or in one of the file formats. */
curvealg_status read_polynomials(job *j, curvealg_poly_list **list, input_shape shape);
curvealg_status read_polynomial(job *j, const curvealg_poly **f, size_t dimension, const char *constants);

/* Another tool's file format. They are in formats.c. */
typedef struct file_format {
    bool (*matches)(const job *j); /* by j->path or j->text */
    curvealg_status (*read)(job *j, curvealg_poly_list **list);
} file_format;

extern const file_format file_formats[]; /* ends with NULLs */

/* ---- Output (output.c) ---- */

/* Sets the message of a failure, and returns the status. Otherwise the library's message is shown. */
PRINTF_LIKE(3) curvealg_status fail(job *j, curvealg_status status, const char *format, ...);

/* Writes a string in JSON's quotes. */
void put_json_string(FILE *out, const char *text);

curvealg_status put_polynomial(job *j, const curvealg_poly *f);

/* Writes {"polys": [...]}, or for people one to a line. */
curvealg_status put_polynomials(job *j, const curvealg_poly *const *polys, size_t count);

/* Creates or replaces a file, and reports any error. */
curvealg_status write_file(job *j, const char *path, const char *text);

/* Reports a failure, and returns its exit status. `line` is that of a batch, or 0. */
int report_failure(const job *j, curvealg_status status, size_t line);

/* ---- The commands ---- */

extern const command analyze_command;
extern const command singularities_command;
extern const command genus_command;
extern const command puiseux_command;
extern const command topology_command;
extern const command plot_command;
extern const command intersect_command;
extern const command monodromy_command;
extern const command roots_command;
extern const command factor_command;
extern const command irreducible_command;
extern const command matrix_command;
extern const command ode_command;
extern const command expand_command;
extern const command resultant_command;

#endif
