/* The deadline, cancellation and progress. Every long loop calls cva_tick. */
#ifndef CVA_BASE_POLL_H
#define CVA_BASE_POLL_H

#include "context.h"

/* Work is counted in word operations, so this is a fraction of a millisecond. */
enum { CVA_WORK_PER_POLL = 200000 };

/* Even the plainest pass over more elements than this is accounted for. */
enum { CVA_LONG_VECTOR = 4096 };

/* Seconds from an arbitrary origin, by the best clock that the host's feature macros expose. */
static double cva_clock(void) {
#if defined(CLOCK_MONOTONIC)
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#elif defined(CVA_POSIX)
    struct timeval now;
    gettimeofday(&now, NULL);
    return (double)now.tv_sec + 1e-6 * (double)now.tv_usec;
#else
    return (double)clock() / CLOCKS_PER_SEC;
#endif
}

static bool cva_cancel_requested(curvealg_ctx *c) {
    if (!c->options.cancel)
        return false;
    cva_host_call_begin(c);
    bool requested = c->options.cancel(c->cancel_user) != 0;
    cva_host_call_end(c);
    return requested;
}

CVA_NORETURN static void cva_fail_cancelled(curvealg_ctx *c) {
    cva_fail(c, CURVEALG_CANCELLED, "the job was cancelled");
}

static void cva_poll(curvealg_ctx *c) {
    c->work_until_poll = CVA_WORK_PER_POLL;
    if (c->deadline != 0 && cva_clock() >= c->deadline)
        cva_fail(c, CURVEALG_TIMEOUT, "the time limit was reached");
    if (cva_cancel_requested(c))
        cva_fail_cancelled(c);
}

/* Accounts for about `work` word operations. May fail. */
static inline void cva_tick(curvealg_ctx *c, long work) {
    if (work < 0 || work >= c->work_until_poll)
        cva_poll(c);
    else
        c->work_until_poll -= work;
}

/* Inside a row operation. The row is accounted for as a whole, but between products this long it polls too.
 */
static inline void cva_poll_if_long(curvealg_ctx *c, long words) {
    if (words > CVA_LONG_VECTOR)
        cva_poll(c);
}

static void cva_progress(curvealg_ctx *c, const char *stage, long done, long total) {
    if (!c->options.progress)
        return;
    cva_host_call_begin(c);
    c->options.progress(c->options.user, stage, (size_t)done, (size_t)total);
    cva_host_call_end(c);
}

#endif
