/* For private functions; test_failures.c has the public ones. Fails a job at each of its allocations in turn,
 * and cancels it at each of its polls:
 *
 *     static curvealg_status job(curvealg_ctx *c, void *data) { ...; return status; }
 *     sweep_failures(job, data, 1);
 *
 * The job makes its inputs on the context that it is given, and returns the first status other than OK. It
 * should CHECK its answer when it succeeds, and that its outputs are untouched when it does not. The sweep
 * checks the status, that the same context then does the job, and that nothing leaks. A long job is failed
 * at its first points, and then at points ever further apart. Include check.h or internal.h first. */
#ifndef TESTS_SWEEP_H
#define TESTS_SWEEP_H

typedef curvealg_status sweep_job(curvealg_ctx *c, void *data);

/* Each countdown fires once, when it reaches zero. */
typedef struct sweep_state {
    size_t live_bytes; /* first, for the counting hooks */
    long allocations, polls;
} sweep_state;

static inline void *sweep_allocate(void *user, size_t bytes) {
    return --((sweep_state *)user)->allocations == 0 ? NULL : counting_allocate(user, bytes);
}

static inline int sweep_cancel(void *user) {
    return --((sweep_state *)user)->polls == 0;
}

/* Injects `failure` at point n >= 1. Returns false if the job ended before that point. */
static inline bool sweep_once(sweep_job *job, void *data, unsigned threads, curvealg_status failure, long n) {
    sweep_state state = {0, 0, 0};
    long *countdown = failure == CURVEALG_NO_MEMORY ? &state.allocations : &state.polls;
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.user = &state;
    options.allocate = sweep_allocate;
    options.release = counting_release;
    options.cancel = sweep_cancel;
    options.threads = threads;
    curvealg_ctx *c = curvealg_ctx_new(&options);
    *countdown = n;
    curvealg_status status = job(c, data);
    bool reached = *countdown <= 0;
    CHECK(status == (reached ? failure : CURVEALG_OK));
    if (reached)
        CHECK(*curvealg_message(c) != '\0' && job(c, data) == CURVEALG_OK);
    curvealg_ctx_free(c);
    CHECK(state.live_bytes == 0);
    return reached;
}

static inline void sweep_failures(sweep_job *job, void *data, unsigned threads) {
    static const curvealg_status failures[] = {CURVEALG_NO_MEMORY, CURVEALG_CANCELLED};
    for (int i = 0; i < 2; i++) {
        long n = 1;
        while (sweep_once(job, data, threads, failures[i], n))
            n += 1 + n / 64;
        CHECK(n > 1); /* the job allocates, and polls */
    }
}

#endif
