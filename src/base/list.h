/* A growing array of any type. Items move when it grows. */
#ifndef CVA_BASE_LIST_H
#define CVA_BASE_LIST_H

#include "scope.h"

typedef struct cva_list {
    void *items;
    long len, capacity;
    size_t item_size;
    cva_clear_fn *clear; /* NULL if the items own nothing */
} cva_list;

static inline void *cva_list_at(const cva_list *list, long index) {
    return (char *)list->items + (size_t)index * list->item_size;
}

static void cva_list_truncate(curvealg_ctx *c, cva_list *list, long len) {
    if (list->clear && len < list->len)
        list->clear(c, cva_list_at(list, len), list->len - len);
    list->len = len;
}

static void cva_lists_clear(curvealg_ctx *c, void *lists, long count) {
    for (long i = 0; i < count; i++) {
        cva_list *list = (cva_list *)lists + i;
        cva_list_truncate(c, list, 0);
        cva_heap_free(c, list->items, (size_t)list->capacity * list->item_size);
    }
}

CVA_NOINLINE static cva_list *cva_list_new(curvealg_ctx *c, size_t item_size, cva_clear_fn *clear) {
    cva_list *list = (cva_list *)cva_alloc_owners(c, 1, sizeof(cva_list), cva_lists_clear);
    list->item_size = item_size;
    list->clear = clear;
    return list;
}

/* Appends a zeroed item. If items own something, initialize it before anything else can fail. */
CVA_NOINLINE static void *cva_list_push(curvealg_ctx *c, cva_list *list) {
    if (list->len == list->capacity)
        list->items = cva_heap_grow(c, list->items, &list->capacity, list->len + 4, list->item_size);
    return memset(cva_list_at(list, list->len++), 0, list->item_size);
}

#endif
