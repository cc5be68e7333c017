/* How long each public job can run without looking at its deadline and its cancel hook, on large inputs.
 *
 *     polls [SECONDS [JOB ...]]
 *
 * Each call of tests/calls.inc runs at high degree and with long numbers, and is cancelled after SECONDS of
 * processor time (default 1). The gaps include those from the start to the first poll, and from the last to
 * the return. A JOB selects the names that contain it. */
#include "../tests/call_table.h"

#include <time.h>

static const double PROMISED_GAP = 0.1;

typedef struct watch {
    bool running;
    double last_poll, end, longest_gap;
} watch;

static double now(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static int on_poll(void *user) {
    watch *w = (watch *)user;
    if (!w->running)
        return 0;
    double time = now();
    w->longest_gap = fmax(w->longest_gap, time - w->last_poll);
    w->last_poll = time;
    return time > w->end;
}

static double longest_gap(const call_row *row, input_scale scale, double seconds) {
    static call t;
    watch w = {false, 0, 0, 0};
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.user = &w;
    options.cancel = on_poll;
    call_init(&t, row, curvealg_ctx_new(&options), scale);
    double start = now();
    w.running = true;
    w.last_poll = start;
    w.end = start + seconds;
    curvealg_status status = call_run(&t, row, t.owner, 0);
    on_poll(&w);
    printf("  %6.3f of %5.2f %-10s", w.longest_gap, now() - start, curvealg_status_name(status));
    call_clear(&t);
    return w.longest_gap;
}

static bool is_selected(const call_row *row, int count, char **names) {
    for (int i = 0; i < count; i++)
        if (strstr(row->job, names[i]))
            return true;
    return count <= 0;
}

int main(int argc, char **argv) {
    double seconds = argc > 1 ? strtod(argv[1], NULL) : 1;
    int calls = 0, slow[2] = {0, 0};
    printf("%-42s  %-26s  %s\n", "longest gap of the run, in seconds", "high degree", "long numbers");
    for (const call_row *row = call_rows; row < call_rows + CALL_ROWS; row++) {
        if (!is_selected(row, argc - 2, argv + 2))
            continue;
        printf("%-29s %-12s", row->job, strcmp(row->variant, "plain") == 0 ? "" : row->variant);
        slow[0] += longest_gap(row, HIGH_DEGREE, seconds) > PROMISED_GAP;
        slow[1] += longest_gap(row, LONG_NUMBERS, seconds) > PROMISED_GAP;
        calls++;
        putchar('\n');
        fflush(stdout);
    }
    printf("Of %d calls, %d and %d had a gap above %g s.\n", calls, slow[0], slow[1], PROMISED_GAP);
    return 0;
}
