/* Blocks from the context's allocator, counted against its budget. Algorithms use scope.h instead. */
#ifndef CVA_BASE_HEAP_H
#define CVA_BASE_HEAP_H

#include "context.h"

#ifdef CURVEALG_THREADS
/* Locks are held briefly, so trying again is far cheaper than sleeping. */
static void cva_lock(pthread_mutex_t *lock) {
    for (int tries = 0; tries < 200; tries++)
        if (pthread_mutex_trylock(lock) == 0)
            return;
    pthread_mutex_lock(lock);
}
#endif

static void cva_heap_lock(curvealg_ctx *c) {
#ifdef CURVEALG_THREADS
    if (c->team)
        cva_lock(&c->heap->lock);
#endif
    (void)c;
}

static void cva_heap_unlock(curvealg_ctx *c) {
#ifdef CURVEALG_THREADS
    if (c->team)
        pthread_mutex_unlock(&c->heap->lock);
#endif
    (void)c;
}

CVA_NORETURN static void cva_fail_budget(curvealg_ctx *c) {
    cva_fail(c, CURVEALG_NO_MEMORY, "the job needs more memory than the budget of %zu bytes",
             c->options.max_memory);
}

/* The size of an array, small enough that adding a header cannot overflow. */
static inline size_t cva_array_bytes(curvealg_ctx *c, long count, size_t size) {
    if (count < 0 || (double)count * (double)size > (double)(SIZE_MAX / 4))
        cva_fail(c, CURVEALG_TOO_LARGE, "the job needs an array larger than the address space");
    return (size_t)count * size;
}

static void *cva_heap_alloc(curvealg_ctx *c, size_t bytes) {
    void *block = NULL;
    cva_heap_lock(c);
    bool affordable = bytes <= c->options.max_memory - c->heap->used;
    if (affordable)
        block = c->options.allocate(c->options.user, bytes);
    if (block)
        c->heap->used += bytes;
    cva_heap_unlock(c);
    if (!affordable)
        cva_fail_budget(c);
    if (!block)
        cva_fail(c, CURVEALG_NO_MEMORY, "out of memory: %zu bytes could not be allocated", bytes);
    return block;
}

static void cva_heap_free(curvealg_ctx *c, void *block, size_t bytes) {
    if (!block)
        return;
    cva_heap_lock(c);
    c->options.release(c->options.user, block, bytes);
    c->heap->used -= bytes;
    cva_heap_unlock(c);
}

/* At least `needed`, and enough that growing by steps takes linear time. */
static inline long cva_next_capacity(long capacity, long needed) {
    return needed / 2 > capacity || capacity > LONG_MAX / 2 ? needed : 2 * capacity + 1;
}

/* Moves an array of *capacity items to a block with room for `needed` or more. On failure it stays put. */
static void *cva_heap_grow(curvealg_ctx *c, void *items, long *capacity, long needed, size_t size) {
    long larger = cva_next_capacity(*capacity, needed);
    void *block = cva_heap_alloc(c, cva_array_bytes(c, larger, size));
    if (items)
        memcpy(block, items, (size_t)*capacity * size);
    cva_heap_free(c, items, (size_t)*capacity * size);
    *capacity = larger;
    return block;
}

#endif
