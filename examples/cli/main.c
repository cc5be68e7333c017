/* The curvealg command: it finds the command, gathers the input, and runs one job or a batch of them. */
#define _GNU_SOURCE 1

#include "batch.h"
#include "watch.h"

#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static unsigned usable_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return (unsigned)CPU_COUNT(&cores);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 1;
}

/* The seconds of --timeout; 0 if it is absent, and -1 if it is malformed. */
static double time_limit(const job *j) {
    char *end = NULL;
    if (!option_given(j, "--timeout"))
        return 0;
    double seconds = strtod(option_text(j, "--timeout", ""), &end);
    return *end == '\0' && seconds > 0 && seconds <= 1e9 ? seconds : -1;
}

static curvealg_status run_command(job *j, const bytes *input) {
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.seed = option_integer(j, "--seed", 0);
    options.threads = (unsigned)option_integer(j, "--threads", usable_cores());
    watch_begin(&options, (size_t)option_integer(j, "--memory", 0) << 20);
    j->ctx = curvealg_ctx_new(&options);
    if (!j->ctx || !j->out)
        return fail(j, CURVEALG_NO_MEMORY, "out of memory");
    curvealg_set_deadline(j->ctx, time_limit(j));
    char *text = NULL;
    TRY(curvealg_decode(j->ctx, &text, input->data, input->length));
    j->text = text;
    j->modulus = option_integer(j, "--mod", 0);
    TRY(j->command->run(j));
    if (fflush(j->out) != 0 || ferror(j->out))
        return fail(j, CURVEALG_NO_MEMORY, "out of memory while writing the answer");
    return CURVEALG_OK;
}

/* Returns the exit status. `line` is that of a batch, or 0. */
static int run_job(job *j, const bytes *input, size_t line) {
    char *answer = NULL;
    size_t length = 0;
    j->out = open_memstream(&answer, &length);
    curvealg_status status = run_command(j, input);
    if (option_given(j, "--timeout"))
        watch_set_alarm(0);
    if (watch_end() && status == CURVEALG_CANCELLED)
        status = fail(j, CURVEALG_NO_MEMORY, "the job needs more memory than the %llu MB of --memory",
                      (unsigned long long)option_integer(j, "--memory", 0));
    int code = status == CURVEALG_OK ? 0 : report_failure(j, status, line);
    if (code == 0)
        fwrite(answer, 1, length, stdout);
    if (code == 0 && length > 0 && answer[length - 1] != '\n')
        putchar('\n');
    if (j->out)
        fclose(j->out);
    free(answer);
    curvealg_ctx_free(j->ctx);
    j->ctx = NULL;
    j->text = NULL;
    return code;
}

static void start_watchdog(const job *j, size_t line) {
    watch_set_line(line);
    if (option_given(j, "--timeout"))
        watch_set_alarm(time_limit(j));
}

static int run_line(job *j, const bytes *input, size_t line) {
    start_watchdog(j, line);
    return run_job(j, input, line);
}

static int run_once(job *j, bytes *input, FILE *stream) {
    start_watchdog(j, 0);
    if (j->operand_count == 0 && stream == stdin && isatty(STDIN_FILENO))
        fputs("Type the input, and end it with Ctrl-D.\n", stderr);
    curvealg_status status = j->operand_count > 0 ? join_operands(j, input) : read_stream(j, input, stream);
    return status == CURVEALG_OK ? run_job(j, input, 0) : report_failure(j, status, 0);
}

static curvealg_status open_input(job *j, FILE **stream) {
    if (time_limit(j) < 0)
        return fail(j, CURVEALG_BAD_INPUT, "--timeout needs a positive number of seconds, not '%s'",
                    option_text(j, "--timeout", ""));
    TRY(refuse_together(j, "--batch", "--svg"));
    j->path = option_text(j, "-f", NULL);
    if (j->operand_count > 0 && (j->path || option_given(j, "--batch")))
        return fail(j, CURVEALG_BAD_INPUT, "%s cannot be used with input in the arguments, such as '%s'",
                    j->path ? "-f" : "--batch", j->operands[0]);
    *stream = j->path && strcmp(j->path, "-") != 0 ? fopen(j->path, "rb") : stdin;
    if (!*stream)
        return fail(j, CURVEALG_BAD_INPUT, "cannot open '%s': %s", j->path, strerror(errno));
    return CURVEALG_OK;
}

static int run_on_input(job *j) {
    FILE *stream = NULL;
    bytes input = {NULL, 0, 0};
    curvealg_status status = open_input(j, &stream);
    if (status != CURVEALG_OK)
        return report_failure(j, status, 0);
    int code =
        option_given(j, "--batch") ? run_batch(j, &input, stream, run_line) : run_once(j, &input, stream);
    free(input.data);
    if (stream != stdin)
        fclose(stream);
    return code;
}

static const command *find_command(const char *name) {
    const command *const *each = commands;
    while (*each && strcmp((*each)->name, name) != 0)
        each++;
    return *each;
}

static int dispatch(job *j, int count, char **arguments) {
    const char *name = count > 0 ? arguments[0] : "";
    if (strcmp(name, "--version") == 0) {
        printf("curvealg %s (GMP %s, MPFR %s)\n", CURVEALG_VERSION, gmp_version, mpfr_get_version());
        return 0;
    }
    if (count == 0 || strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_help(count > 0 ? stdout : stderr, count > 1 ? find_command(arguments[1]) : NULL);
        return count > 0 ? 0 : 2;
    }
    j->command = find_command(name);
    curvealg_status status =
        j->command ? parse_arguments(j, count - 1, arguments + 1)
                   : fail(j, CURVEALG_BAD_INPUT, "'%s' is not a command; see 'curvealg --help'", name);
    if (status != CURVEALG_OK)
        return report_failure(j, status, 0);
    if (!option_given(j, "--help"))
        return run_on_input(j);
    print_help(stdout, j->command);
    return 0;
}

int main(int argc, char **argv) {
    static job j;
    for (int i = 1; i < argc; i++) /* first, so that a bad option is reported in JSON too */
        j.json |= strcmp(argv[i], "--json") == 0 || strcmp(argv[i], "--batch") == 0;
    watch_install(j.json);
    int code = dispatch(&j, argc - 1, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "curvealg: cannot write the output: %s\n", strerror(errno));
        return 2;
    }
    return code;
}
