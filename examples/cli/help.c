/* --help, made from the tables. */
#include "cli.h"

static void print_options(FILE *out, const char *title, const option *table) {
    if (table && table->name)
        fprintf(out, "\n%s:\n", title);
    for (; table && table->name; table++) {
        int width = fprintf(out, "  %s %s", table->name, table->value ? table->value : "");
        fprintf(out, "%*s %s\n", width < 23 ? 23 - width : 0, "", table->help);
    }
}

/* With NULL, the general help. */
void print_help(FILE *out, const command *topic) {
    if (topic) {
        fprintf(out, "Usage: curvealg %s [options] %s\n\n%s: %s.\n%s", topic->name, topic->operands,
                topic->name, topic->summary, topic->details);
        print_options(out, "Options", topic->options);
    } else {
        fputs("Usage: curvealg COMMAND [options] [POLYNOMIAL ...]\n\n"
              "Proven answers about polynomials and plane curves.\n\nCommands:\n",
              out);
        for (const command *const *each = commands; *each; each++)
            fprintf(out, "  %-14s %s\n", (*each)->name, (*each)->summary);
        fputs("\nSee 'curvealg COMMAND --help' for a command's own options, and 'curvealg --version'.\n",
              out);
    }
    print_options(out, "Common options", common_options);
    fputs("\nInput comes from the arguments, from -f, or else from standard input. Commas separate "
          "polynomials.\n"
          "Exit status: 0 an answer, 1 no answer or undecided, 2 bad input, 3 a limit of size, memory or "
          "time.\n",
          out);
}
