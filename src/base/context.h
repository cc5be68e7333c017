/* The context's state, and failure.
 *
 * Inside the library an error is a longjmp to the innermost public entry, which releases the scopes opened
 * since. So formulas carry no checks, and anything that owns memory must live in a scope, never on the C
 * stack. Unlucky primes and too little precision are not errors: they are return values. */
#ifndef CVA_BASE_CONTEXT_H
#define CVA_BASE_CONTEXT_H

#include "format.h"
#include "settings.h"

enum { CVA_MESSAGE_BYTES = 512 };

/* A stack of memory, with the clean-ups of the objects in it. See scope.h. */
typedef struct cva_pool {
    struct cva_chunk *chunk;
    size_t used; /* bytes of the newest chunk */
    struct cva_cleanup *cleanups;
} cva_pool;

/* A position in a pool. */
typedef struct cva_mark {
    cva_pool *pool;
    cva_pool state;
} cva_mark;

/* What a public entry restores. */
typedef struct cva_frame {
    jmp_buf landing;
    curvealg_ctx *ctx;
    struct cva_frame *outer;
    cva_pool *outer_pool;
    cva_mark scratch;
    uint64_t objects_made;
    cva_settings host;
    int host_calls; /* that have begun and not ended */
} cva_frame;

/* The memory account, which a context shares with its workers. */
typedef struct cva_heap {
    size_t used;
#ifdef CURVEALG_THREADS
    pthread_mutex_t lock;
#endif
} cva_heap;

/* A prime that ring/primes.h has found: 2^two_adicity divides p - 1, and `root` has that order. */
typedef struct cva_prime {
    uint32_t p, root;
    int two_adicity;
} cva_prime;

struct curvealg_ctx {
    curvealg_ctx_options options; /* with the defaults filled in */
    cva_heap *heap, own_heap;

    cva_pool scratch;
    cva_pool job;                  /* lasts until the outermost entry returns */
    cva_pool *pool;                /* where new things go: `scratch`, or an object's pool */
    struct cva_chunk *spare_chunk; /* saves a loop from allocating one each turn */
    struct cva_object *objects;    /* newest first */
    uint64_t objects_made;

    cva_frame *frame;
    curvealg_status status;
    char message[CVA_MESSAGE_BYTES];

    double deadline;   /* on cva_clock; 0 for none */
    void *cancel_user; /* the argument of options.cancel */
    long work_until_poll;
    uint64_t random_state;
    struct cva_team *team; /* the job's threads, once it has some; their contexts point to it too */
    double shareable_work; /* in the job's parallel loops so far */

    cva_prime *primes; /* the start of the sequence in ring/primes.h */
    long prime_count, prime_capacity;
};

/* Ends the job with the status and message that the context holds. */
CVA_NORETURN static void cva_throw(curvealg_ctx *c) {
    longjmp(c->frame->landing, 1);
}

CVA_NORETURN CVA_PRINTF(3) static void cva_fail(curvealg_ctx *c, curvealg_status status, const char *format,
                                                ...) {
    cva_sink sink = {c->message, CVA_MESSAGE_BYTES - 1, 0};
    va_list arguments;
    va_start(arguments, format);
    cva_sink_format(&sink, format, arguments);
    va_end(arguments);
    c->message[sink.length < sink.capacity ? sink.length : sink.capacity] = '\0';
    c->status = status;
    cva_throw(c);
}

/* For what the mathematics guarantees: a bug must surface as a refusal, never as an answer. */
static inline void cva_assert(curvealg_ctx *c, bool holds, const char *claim) {
    if (!holds)
        cva_fail(c, CURVEALG_INTERNAL, "internal error: expected that %s", claim);
}

/* For the pointer arguments of a public function. */
static inline void cva_require(curvealg_ctx *c, const void *argument, const char *name) {
    if (!argument)
        cva_fail(c, CURVEALG_BAD_INPUT, "the argument '%s' is NULL", name);
}

static inline curvealg_truth cva_truth(bool holds) {
    return holds ? CURVEALG_YES : CURVEALG_NO;
}

/* These two surround a call to the host's code, which sees and may change its own settings. They nest. */
static void cva_host_call_begin(curvealg_ctx *c) {
    if (c->frame && c->frame->host_calls++ == 0)
        cva_settings_give_back(&c->frame->host);
}

static void cva_host_call_end(curvealg_ctx *c) {
    if (c->frame && --c->frame->host_calls == 0)
        cva_settings_take(&c->frame->host);
}

#endif
