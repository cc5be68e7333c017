/* Every public job fails cleanly: without memory at its nth allocation, when cancelled at its nth tick, and
 * with each argument spoiled in turn. Its outputs are untouched, nothing leaks, and it then gives its usual
 * answer on the same context and inputs. SWEEP_DENSITY=1000 in the environment tries many more values of n.
 */
#define CURVEALG_THREADS /* as in the compiled library, whose context this looks into */
#include "../src/base/poll.h"

#include "call_table.h"
#include "check.h"

/* Each countdown fires once, when it reaches zero. */
typedef struct trial {
    size_t live_bytes; /* first, for the counting hooks */
    long allocations, ticks;
    size_t gmp_bytes_before;
    const call_row *row;
    call state;
} trial;

static size_t gmp_bytes;

static void *gmp_allocate(size_t bytes) {
    return counting_allocate(&gmp_bytes, bytes);
}

static void *gmp_reallocate(void *block, size_t old_bytes, size_t bytes) {
    gmp_bytes += bytes - old_bytes;
    return realloc(block, bytes);
}

static void gmp_release(void *block, size_t bytes) {
    counting_release(&gmp_bytes, block, bytes);
}

static void *allocate(void *user, size_t bytes) {
    return --((trial *)user)->allocations == 0 ? NULL : counting_allocate(user, bytes);
}

/* A tiny job would poll only once, so while the countdown runs every tick is made to poll. */
static int cancel(void *user) {
    trial *t = (trial *)user;
    if (t->ticks > 0)
        t->state.owner->work_until_poll = 0;
    return --t->ticks == 0;
}

static bool expect(const trial *t, bool holds, const char *claim, long n) {
    if (!CHECK(holds))
        printf("  %s, %s, at %ld: %s (%s)\n", t->row->job, t->row->variant, n, claim,
               curvealg_message(t->state.owner));
    return holds;
}

static void trial_begin(trial *t, const call_row *row) {
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    memset(t, 0, sizeof *t);
    options.user = t;
    options.allocate = allocate;
    options.release = counting_release;
    options.cancel = cancel;
    t->row = row;
    t->gmp_bytes_before = gmp_bytes;
    curvealg_status status = call_init(&t->state, row, curvealg_ctx_new(&options), TINY);
    expect(t, status == CURVEALG_BAD_INPUT && call_outputs_untouched(&t->state), "a context is required", 0);
}

static uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = hash * 1099511628211U + ((const unsigned char *)bytes)[i];
    return hash;
}

/* Returns a hash of the outputs that are values or can be printed. */
static uint64_t trial_end(trial *t) {
    curvealg_ctx *c = t->state.owner;
    uint64_t hash = 0;
    t->allocations = t->ticks = 0;
    for (int i = 0; i < MOST_OUTPUTS; i++) {
        output_kind kind = t->state.kinds[i];
        void *object = t->state.outputs[i].pointer;
        char *text = kind == A_STRING ? (char *)object : NULL;
        if (kind == A_POLY)
            CHECK_OK(c, curvealg_poly_text(c, &text, (curvealg_poly *)object, NULL));
        if (kind == A_PADIC)
            CHECK_OK(c, curvealg_padic_text(c, &text, (curvealg_padic *)object, CURVEALG_PADIC_COMPACT));
        if (text)
            hash = hash_bytes(hash, text, strlen(text));
        if (kind == A_VALUE)
            hash = hash_bytes(hash, t->state.outputs + i, sizeof(output));
        else if (kind != UNUSED)
            curvealg_free(c, object);
    }
    call_clear(&t->state);
    t->state.owner = NULL;
    mpfr_free_cache();
    expect(t, t->live_bytes == 0 && gmp_bytes == t->gmp_bytes_before, "nothing leaks", 0);
    return hash;
}

/* Calls the job with one argument spoiled, or with none. If it fails, it must leave no trace. */
static curvealg_status attempt(trial *t, int turn, long n) {
    curvealg_ctx *c = t->state.owner;
    const void *newest = c->objects;
    c->message[0] = '\0';
    curvealg_status status = call_run(&t->state, t->row, c, turn);
    if (status != CURVEALG_OK) {
        expect(t, call_outputs_untouched(&t->state), "the outputs are untouched", n);
        expect(t, c->objects == newest && !c->frame, "no object is left", n);
        expect(t, *curvealg_message(c) != '\0', "there is a message", n);
    }
    return status;
}

static uint64_t usual_answer(const call_row *row) {
    trial t;
    trial_begin(&t, row);
    if (!expect(&t, attempt(&t, 0, 0) == CURVEALG_OK, "it succeeds", 0))
        exit(1);
    return trial_end(&t);
}

/* Returns how often the jobs failed. A long job is failed at its first points, and then ever further apart.
 */
static long sweep(curvealg_status failure) {
    const char *setting = getenv("SWEEP_DENSITY");
    long density = setting ? strtol(setting, NULL, 10) : 12, failures = 0;
    for (const call_row *row = call_rows; row < call_rows + CALL_ROWS; row++) {
        uint64_t usual = usual_answer(row);
        trial t;
        long *countdown = failure == CURVEALG_NO_MEMORY ? &t.allocations : &t.ticks, n = 1;
        trial_begin(&t, row);
        for (;; n += 1 + n / density, failures++) {
            *countdown = n;
            curvealg_status status = attempt(&t, 0, n);
            if (!expect(&t, status == (*countdown > 0 ? CURVEALG_OK : failure), "the status tells", n))
                exit(1);
            if (status == CURVEALG_OK)
                break;
        }
        expect(&t, trial_end(&t) == usual, "it then gives the usual answer", n);
    }
    return failures;
}

static void any_allocation_may_fail(curvealg_ctx *unused) {
    (void)unused;
    CHECK(sweep(CURVEALG_NO_MEMORY) > 5L * CALL_ROWS);
}

static void any_tick_may_cancel(curvealg_ctx *unused) {
    (void)unused;
    CHECK(sweep(CURVEALG_CANCELLED) > 10L * CALL_ROWS);
}

static void any_argument_may_be_bad(curvealg_ctx *unused) {
    (void)unused;
    for (const call_row *row = call_rows; row < call_rows + CALL_ROWS; row++) {
        uint64_t usual = usual_answer(row);
        trial t;
        trial_begin(&t, row);
        int turns = t.state.spoilable;
        for (int turn = 1; turn <= turns; turn++) {
            curvealg_status status = attempt(&t, turn, turn);
            expect(&t, status == CURVEALG_BAD_INPUT || status == CURVEALG_TOO_LARGE, "it is refused", turn);
        }
        if (!expect(&t, attempt(&t, 0, 0) == CURVEALG_OK, "it then succeeds", 0))
            exit(1);
        expect(&t, trial_end(&t) == usual, "it then gives the usual answer", 0);
    }
}

static bool has_row(const char *job, size_t length) {
    for (const call_row *row = call_rows; row < call_rows + CALL_ROWS; row++)
        if (strlen(row->job) == length && memcmp(row->job, job, length) == 0)
            return true;
    return false;
}

static void every_job_has_a_row(curvealg_ctx *unused) {
    static char header[1 << 18];
    static const char start[] = "CURVEALG_API curvealg_status";
    FILE *file = fopen("curvealg.h", "r");
    long jobs = 0;
    (void)unused;
    if (!CHECK(file && fread(header, 1, sizeof header - 1, file) > 0 && feof(file) && fclose(file) == 0))
        return;
    for (const char *p = header; (p = strstr(p, start)) != NULL; jobs++) {
        p = strstr(p + strlen(start), "curvealg_") + strlen("curvealg_");
        if (!CHECK(has_row(p, strcspn(p, "("))))
            printf("  tests/calls.inc has no row for curvealg_%.*s\n", (int)strcspn(p, "("), p);
    }
    CHECK(jobs > 100);
}

int main(void) {
    static const test_case tests[] = {TEST(every_job_has_a_row), TEST(any_allocation_may_fail),
                                      TEST(any_tick_may_cancel), TEST(any_argument_may_be_bad)};
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_release);
    return RUN_TESTS(tests);
}
