/* Scopes: memory and objects that are released together, on leaving or on failure.
 *
 *     cva_mark scope = cva_enter(c);
 *     mpz_ptr t = cva_z_vec(c, 2);
 *     ...
 *     cva_leave(c, scope);
 *
 * A function that returns something of unknown size fills an owner (a polynomial, a list, a text) that its
 * caller made. Owners never move, and keep their contents on the heap, so they can grow from inner scopes. */
#ifndef CVA_BASE_SCOPE_H
#define CVA_BASE_SCOPE_H

#include "heap.h"
#include "poll.h"

enum { CVA_ALIGNMENT = 16, CVA_CHUNK_HEADER = 2 * CVA_ALIGNMENT };

/* Under AddressSanitizer each allocation is a block of its own, so that overruns show. */
#ifdef CVA_ADDRESS_SANITIZER
enum { CVA_SCRATCH_CHUNK = 0, CVA_OBJECT_CHUNK = 0 };
#else
enum { CVA_SCRATCH_CHUNK = 16384, CVA_OBJECT_CHUNK = 1024 };
#endif

typedef struct cva_chunk {
    struct cva_chunk *older;
    size_t capacity; /* bytes after the header */
} cva_chunk;

/* Releases what `count` objects own. It must not fail. */
typedef void cva_clear_fn(curvealg_ctx *c, void *objects, long count);

typedef struct cva_cleanup {
    struct cva_cleanup *older;
    cva_clear_fn *clear;
    void *objects;
    long count;
} cva_cleanup;

static inline size_t cva_aligned(size_t bytes) {
    return (bytes + CVA_ALIGNMENT - 1) / CVA_ALIGNMENT * CVA_ALIGNMENT;
}

static void cva_chunk_free(curvealg_ctx *c, cva_chunk *chunk) {
    if (chunk)
        cva_heap_free(c, chunk, CVA_CHUNK_HEADER + chunk->capacity);
}

CVA_NOINLINE static void cva_pool_add_chunk(curvealg_ctx *c, cva_pool *pool, size_t bytes) {
    size_t usual = pool == &c->scratch ? (size_t)CVA_SCRATCH_CHUNK : (size_t)CVA_OBJECT_CHUNK;
    size_t capacity = bytes > usual ? bytes : usual;
    cva_chunk *chunk = c->spare_chunk;
    if (chunk && chunk->capacity == capacity)
        c->spare_chunk = NULL;
    else
        chunk = (cva_chunk *)cva_heap_alloc(c, CVA_CHUNK_HEADER + capacity);
    chunk->older = pool->chunk;
    chunk->capacity = capacity;
    pool->chunk = chunk;
    pool->used = 0;
}

CVA_NOINLINE static void *cva_alloc(curvealg_ctx *c, long count, size_t size) {
    cva_pool *pool = c->pool;
    size_t bytes = cva_aligned(cva_array_bytes(c, count, size));
    if (!pool->chunk || bytes > pool->chunk->capacity - pool->used)
        cva_pool_add_chunk(c, pool, bytes);
    pool->used += bytes;
    return (char *)pool->chunk + CVA_CHUNK_HEADER + (pool->used - bytes);
}

/* Fresh pages are slow to touch, so a large block is zeroed between polls. */
CVA_NOINLINE static void *cva_alloc_zeroed(curvealg_ctx *c, long count, size_t size) {
    enum { STRETCH = 1 << 20 };
    char *block = (char *)cva_alloc(c, count, size), *next = block;
    size_t left = (size_t)count * size;
    for (; left > STRETCH; left -= STRETCH, next += STRETCH) {
        memset(next, 0, STRETCH);
        cva_poll(c);
    }
    memset(next, 0, left);
    return block;
}

/* Zeroed objects that `clear` will release. Initialize them before anything else can fail. */
CVA_NOINLINE static void *cva_alloc_owners(curvealg_ctx *c, long count, size_t size, cva_clear_fn *clear) {
    cva_cleanup *cleanup = CVA_SCRATCH(c, cva_cleanup, 1);
    cleanup->objects = cva_alloc_zeroed(c, count, size);
    cleanup->clear = clear;
    cleanup->count = count;
    cleanup->older = c->pool->cleanups;
    c->pool->cleanups = cleanup;
    return cleanup->objects;
}

/* Polls while only the first `ready` of the newest owners are initialized. */
CVA_NOINLINE static void cva_poll_among_owners(curvealg_ctx *c, long ready) {
    cva_cleanup *newest = c->pool->cleanups;
    long count = newest->count;
    newest->count = ready;
    cva_poll(c);
    newest->count = count;
}

static inline cva_mark cva_pool_mark(cva_pool *pool) {
    cva_mark mark;
    mark.pool = pool;
    mark.state = *pool;
    return mark;
}

CVA_NOINLINE static cva_mark cva_enter(curvealg_ctx *c) {
    return cva_pool_mark(c->pool);
}

static void cva_leave(curvealg_ctx *c, cva_mark mark) {
    cva_pool *pool = mark.pool;
    for (; pool->cleanups != mark.state.cleanups; pool->cleanups = pool->cleanups->older)
        pool->cleanups->clear(c, pool->cleanups->objects, pool->cleanups->count);
    while (pool->chunk != mark.state.chunk) {
        cva_chunk *chunk = pool->chunk;
        pool->chunk = chunk->older;
        if (!c->spare_chunk && chunk->capacity == CVA_SCRATCH_CHUNK)
            c->spare_chunk = chunk;
        else
            cva_chunk_free(c, chunk);
    }
    pool->used = mark.state.used;
}

static void cva_pool_clear(curvealg_ctx *c, cva_pool *pool) {
    cva_mark empty = {pool, {NULL, 0, NULL}};
    cva_leave(c, empty);
}

/* Sends new allocations to `pool`. Returns the pool that had them, for the call that switches back. */
static inline cva_pool *cva_use_pool(curvealg_ctx *c, cva_pool *pool) {
    cva_pool *previous = c->pool;
    c->pool = pool;
    return previous;
}

static inline void cva_pool_swap(cva_pool *a, cva_pool *b) {
    cva_pool t = *a;
    *a = *b;
    *b = t;
}

static void cva_pools_clear(curvealg_ctx *c, void *pools, long count) {
    for (long i = 0; i < count; i++)
        cva_pool_clear(c, (cva_pool *)pools + i);
}

/* Empty pools owned by the current scope: for results that outlive inner scopes, or that workers build. */
static cva_pool *cva_pools_new(curvealg_ctx *c, long count) {
    return (cva_pool *)cva_alloc_owners(c, count, sizeof(cva_pool), cva_pools_clear);
}

#endif
