/* Growing a long array of elements that need initializing. Even touching its memory can take seconds, so the
 * work is done in stretches between which the job can stop. */
#ifndef CVA_BASE_GROWTH_H
#define CVA_BASE_GROWTH_H

#include "scope.h"
#include "word.h"

/* Shorter arrays grow within milliseconds. */
enum { CVA_LONG_GROWTH = 16 * CVA_LONG_VECTOR };

typedef struct cva_element_type {
    size_t size;
    void *ring;
    void (*init)(void *ring, void *elements, long count); /* never fails */
    cva_clear_fn *clear;
} cva_element_type;

/* A block that is being filled. It owns the elements from `had` up to `ready`; those before are copies. */
typedef struct cva_growth {
    char *block;
    long had, ready, capacity;
    cva_element_type type;
} cva_growth;

static void cva_growth_clear(curvealg_ctx *c, void *growth, long count) {
    const cva_growth *g = (const cva_growth *)growth;
    (void)count;
    if (g->ready > g->had)
        g->type.clear(c, g->block + (size_t)g->had * g->type.size, g->ready - g->had);
    cva_heap_free(c, g->block, (size_t)g->capacity * g->type.size);
}

/* As cva_heap_grow, and initializes the new elements. */
static void *cva_grow_with_polls(curvealg_ctx *c, void *items, long *capacity, long needed,
                                 const cva_element_type *type) {
    cva_mark scope = cva_enter(c);
    cva_growth *g = (cva_growth *)cva_alloc_owners(c, 1, sizeof(cva_growth), cva_growth_clear);
    g->type = *type;
    g->had = *capacity;
    g->capacity = cva_next_capacity(*capacity, needed);
    g->block = (char *)cva_heap_alloc(c, cva_array_bytes(c, g->capacity, type->size));
    while (g->ready < g->capacity) {
        bool copying = g->ready < g->had;
        long count = cva_min(CVA_LONG_VECTOR, (copying ? g->had : g->capacity) - g->ready);
        size_t offset = (size_t)g->ready * type->size;
        cva_poll(c);
        if (copying)
            memcpy(g->block + offset, (const char *)items + offset, (size_t)count * type->size);
        else
            type->init(type->ring, g->block + offset, count);
        g->ready += count;
    }
    void *block = g->block;
    cva_heap_free(c, items, (size_t)g->had * type->size);
    *capacity = g->capacity;
    memset(g, 0, sizeof *g);
    cva_leave(c, scope);
    return block;
}

#endif
