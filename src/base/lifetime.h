/* Making and freeing contexts, and their public functions. */
#ifndef CVA_BASE_LIFETIME_H
#define CVA_BASE_LIFETIME_H

#include "object.h"
#include "poll.h"

static void *cva_default_allocate(void *user, size_t bytes) {
    (void)user;
    return malloc(bytes);
}

static void cva_default_release(void *user, void *block, size_t bytes) {
    (void)user;
    (void)bytes;
    free(block);
}

static curvealg_simd cva_widest_simd(void) {
#ifdef CVA_X86
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return CURVEALG_SIMD_PORTABLE;
    return __builtin_cpu_supports("avx512f") ? CURVEALG_SIMD_AVX512 : CURVEALG_SIMD_AVX2;
#else
    return CURVEALG_SIMD_PORTABLE;
#endif
}

static size_t cva_limit_or_default(size_t given, size_t usual, size_t most) {
    if (given == 0)
        return usual;
    return given < most ? given : most;
}

/* The ceilings keep degrees within 32 bits, and sizes within a long. */
static void cva_fill_defaults(curvealg_ctx_options *options) {
    curvealg_simd widest = cva_widest_simd();
    if (!options->allocate) {
        options->allocate = cva_default_allocate;
        options->release = cva_default_release;
    }
    options->max_memory = cva_limit_or_default(options->max_memory, SIZE_MAX, SIZE_MAX - 1);
    options->max_degree = cva_limit_or_default(options->max_degree, 10000000, (size_t)1 << 30);
    options->max_terms = cva_limit_or_default(options->max_terms, 10000000, LONG_MAX / 4);
    options->max_bits = cva_limit_or_default(options->max_bits, (size_t)1 << 28, LONG_MAX / 4);
    options->max_nesting = cva_limit_or_default(options->max_nesting, 10000, LONG_MAX / 4);
    options->threads = (unsigned)cva_limit_or_default(options->threads, 1, 1024);
    if (options->simd == CURVEALG_SIMD_DEFAULT || options->simd > widest)
        options->simd = widest;
}

static void cva_ctx_init(curvealg_ctx *c, const curvealg_ctx_options *options) {
    memset(c, 0, sizeof *c);
    c->options = *options;
    c->cancel_user = options->user;
    c->heap = &c->own_heap;
    c->pool = &c->scratch;
}

static void cva_ctx_clear(curvealg_ctx *c) {
    cva_objects_free_since(c, 0);
    cva_pool_clear(c, &c->scratch);
    cva_chunk_free(c, c->spare_chunk);
    cva_heap_free(c, c->primes, (size_t)c->prime_capacity * sizeof(cva_prime));
}

CURVEALG_API curvealg_ctx *curvealg_ctx_new(const curvealg_ctx_options *options) {
    curvealg_ctx_options settings;
    memset(&settings, 0, sizeof settings);
    if (options)
        settings = *options;
    if (!settings.allocate != !settings.release)
        return NULL;
    cva_fill_defaults(&settings);
    curvealg_ctx *c = (curvealg_ctx *)settings.allocate(settings.user, sizeof *c);
    if (c)
        cva_ctx_init(c, &settings);
    return c;
}

CURVEALG_API void curvealg_ctx_free(curvealg_ctx *ctx) {
    if (!ctx)
        return;
    cva_ctx_clear(ctx);
    ctx->options.release(ctx->options.user, ctx, sizeof *ctx);
}

CURVEALG_API void curvealg_free(curvealg_ctx *ctx, void *object) {
    if (ctx && object)
        cva_object_free(ctx, cva_object_header(object));
}

CURVEALG_API const char *curvealg_message(const curvealg_ctx *ctx) {
    return ctx ? ctx->message : "there is no context";
}

CURVEALG_API void curvealg_set_deadline(curvealg_ctx *ctx, double seconds) {
    if (ctx)
        ctx->deadline = seconds != 0 ? cva_clock() + seconds : 0;
}

CURVEALG_API const char *curvealg_status_name(curvealg_status status) {
    static const char names[][10] = {"ok",        "no_answer", "undecided", "bad_input", "syntax",
                                     "too_large", "no_memory", "timeout",   "cancelled", "internal"};
    return (size_t)status < sizeof names / sizeof names[0] ? names[status] : "unknown";
}

#endif
