/* The parallel loop. `.ci/run threads` runs this under ThreadSanitizer. */
#define CURVEALG_STATIC
#define CURVEALG_THREADS
#include "internal.h"
#include "samples.h"
#include "sweep.h"

enum { TASKS = 40, MOST_THREADS = 5 };

/* What the hooks saw, and what they are to answer. */
typedef struct observer {
    pthread_t caller;
    size_t done;
    bool cancel;
} observer;

static int observe_poll(void *user) {
    const observer *seen = (const observer *)user;
    CHECK(pthread_equal(pthread_self(), seen->caller));
    return seen->cancel;
}

static void observe_progress(void *user, const char *stage, size_t done, size_t total) {
    observer *seen = (observer *)user;
    CHECK(pthread_equal(pthread_self(), seen->caller) && strcmp(stage, "tasks") == 0);
    CHECK(seen->done <= done && done <= total && total == TASKS);
    seen->done = done;
}

static curvealg_ctx *observed_context(observer *seen, unsigned threads) {
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    memset(seen, 0, sizeof *seen);
    seen->caller = pthread_self();
    options.user = seen;
    options.cancel = observe_poll;
    options.progress = observe_progress;
    options.threads = threads;
    return curvealg_ctx_new(&options);
}

static curvealg_status run_tasks(curvealg_ctx *c, cva_task_fn *task, void *data) {
    CVA_ENTRY(c, cva_parallel(c, "tasks", task, data, TASKS, 1e9));
}

typedef struct drawing {
    uint64_t word;
    bool by_worker;
} drawing;

static void draw(curvealg_ctx *c, void *data, long index) {
    drawing *slot = (drawing *)data + index;
    cva_z *n = cva_z_vec(c, 1000);
    cva_random_mpz(c, n, 64);
    slot->word = cva_mpz_get_u64(n);
    slot->by_worker = c->team != NULL;
}

static void results_do_not_depend_on_threads(curvealg_ctx *outer) {
    drawing *serial = CVA_NEW(outer, drawing, 2L * TASKS), *drawn = serial + TASKS;
    for (unsigned threads = 1; threads <= MOST_THREADS; threads++) {
        observer seen;
        curvealg_ctx *c = observed_context(&seen, threads);
        CHECK_OK(c, run_tasks(c, draw, threads == 1 ? serial : drawn));
        CHECK(seen.done == TASKS);
        for (long i = 1; threads > 1 && i < TASKS; i++)
            CHECK(drawn[i].word == serial[i].word && drawn[i].word != drawn[i - 1].word &&
                  drawn[i].by_worker);
        curvealg_ctx_free(c);
    }
}

enum { SMALL_TASKS = 300, LOOPS = 500 };

static void stir(curvealg_ctx *c, void *data, long index) {
    uint64_t *word = (uint64_t *)data + index;
    *word = cva_hash(*word + cva_random(c));
}

/* Each loop reads what the one before wrote, in another order. */
static void stir_often(curvealg_ctx *c, uint64_t *words) {
    for (long i = 0; i < LOOPS; i++) {
        cva_parallel(c, NULL, stir, words + i % 7, SMALL_TASKS - i % 50 - 7, 200);
        CHECK(i > 0 || !c->team);
    }
    CHECK((c->team != NULL) == (c->options.threads > 1));
}

static curvealg_status stirring_job(curvealg_ctx *c, uint64_t *words) {
    CVA_ENTRY(c, stir_often(c, words));
}

static void small_loops_share_threads_that_end_with_the_job(curvealg_ctx *outer) {
    uint64_t *serial = CVA_NEW(outer, uint64_t, SMALL_TASKS);
    for (unsigned threads = 1; threads <= MOST_THREADS; threads++) {
        observer seen;
        curvealg_ctx *c = observed_context(&seen, threads);
        uint64_t *words = threads == 1 ? serial : CVA_NEW(outer, uint64_t, SMALL_TASKS);
        for (int job = 0; job < 2; job++) {
            CHECK_OK(c, stirring_job(c, words));
            CHECK(!c->team && !c->job.chunk);
        }
        CHECK(words[0] != 0 && memcmp(words, serial, SMALL_TASKS * sizeof *words) == 0);
        curvealg_ctx_free(c);
    }
}

static void run_for_ever(curvealg_ctx *c, void *data, long index) {
    (void)data;
    (void)index;
    for (;;)
        cva_tick(c, 1000);
}

/* Task 7 is slow to fail, task 8 ends only if it is stopped, and the later ones fail at once. */
static void fail_out_of_order(curvealg_ctx *c, void *data, long index) {
    for (double start = cva_clock(); index == 7 && cva_clock() < start + 0.02;)
        cva_tick(c, 1000);
    if (index == 8)
        run_for_ever(c, data, index);
    if (index >= 7)
        cva_fail(c, index == 7 ? CURVEALG_UNDECIDED : CURVEALG_NO_ANSWER, "task %ld", index);
}

static void the_first_failure_wins(curvealg_ctx *outer) {
    (void)outer;
    for (unsigned threads = 1; threads <= MOST_THREADS; threads++) {
        observer seen;
        curvealg_ctx *c = observed_context(&seen, threads);
        CHECK(run_tasks(c, fail_out_of_order, NULL) == CURVEALG_UNDECIDED);
        CHECK(strcmp(curvealg_message(c), "task 7") == 0);
        curvealg_ctx_free(c);
    }
}

static void hooks_and_deadlines_stop_workers(curvealg_ctx *outer) {
    (void)outer;
    for (unsigned threads = 1; threads <= MOST_THREADS; threads += 2) {
        observer seen;
        curvealg_ctx *c = observed_context(&seen, threads);
        seen.cancel = true;
        CHECK(run_tasks(c, run_for_ever, NULL) == CURVEALG_CANCELLED);
        seen.cancel = false;
        seen.done = 0;
        curvealg_set_deadline(c, 0.02);
        CHECK(run_tasks(c, run_for_ever, NULL) == CURVEALG_TIMEOUT);
        curvealg_ctx_free(c);
    }
}

/* The pair is the same on every context, and large enough to start threads. */
static void resultant_of_sample(curvealg_ctx *c, cva_z_poly *r) {
    cva_zx_poly *f = cva_zx_polys_new(c, 2);
    c->random_state = 1;
    for (int i = 0; i < 2; i++) {
        cva_zx_poly_fit(c, f + i, 16);
        for (long j = 0; j < 16; j++)
            sample_z_poly(c, f[i].coeffs + j, 16, 40, 100);
        cva_zx_poly_normalize(c, f + i, 16);
    }
    cva_zx_poly_resultant_modular(c, r, f, f + 1);
}

static void compare_resultant(curvealg_ctx *c, const cva_z_poly *expected) {
    cva_z_poly *r = cva_z_polys_new(c, 1);
    resultant_of_sample(c, r);
    CHECK(r->len > 400 && cva_z_poly_equal(c, r, expected) == CURVEALG_YES);
}

static curvealg_status resultant_job(curvealg_ctx *c, void *expected) {
    CVA_ENTRY(c, compare_resultant(c, (const cva_z_poly *)expected));
}

static void threaded_resultants_agree_and_survive_failures(curvealg_ctx *c) {
    cva_z_poly *expected = cva_z_polys_new(c, 1);
    resultant_of_sample(c, expected);
    for (long n = 1; sweep_once(resultant_job, expected, 3, CURVEALG_NO_MEMORY, n);)
        n += 1 + n / 8;
    for (long n = 1; sweep_once(resultant_job, expected, 3, CURVEALG_CANCELLED, n);)
        n += 1 + n / 8;
}

int main(void) {
    static const test_case tests[] = {TEST(results_do_not_depend_on_threads),
                                      TEST(small_loops_share_threads_that_end_with_the_job),
                                      TEST(the_first_failure_wins), TEST(hooks_and_deadlines_stop_workers),
                                      TEST(threaded_resultants_agree_and_survive_failures)};
    return RUN_TESTS(tests);
}
