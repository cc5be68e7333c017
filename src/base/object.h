/* Objects handed to the user. Each has a hidden header with a pool for everything that it refers to, so no
 * type needs a destructor. An object made by a job that then fails is freed with the job's scopes. */
#ifndef CVA_BASE_OBJECT_H
#define CVA_BASE_OBJECT_H

#include "scope.h"

typedef struct cva_object {
    struct cva_object *newer, *older;
    uint64_t serial;
    size_t bytes; /* with the header */
    cva_pool pool;
} cva_object;

static cva_object *cva_object_header(void *payload) {
    return (cva_object *)(void *)((char *)payload - cva_aligned(sizeof(cva_object)));
}

static cva_pool *cva_object_pool(void *payload) {
    return &cva_object_header(payload)->pool;
}

/* Returns a zeroed payload. Not for workers. */
static void *cva_object_new(curvealg_ctx *c, size_t payload_bytes) {
    size_t header_bytes = cva_aligned(sizeof(cva_object)), bytes = header_bytes + payload_bytes;
    cva_object *object = (cva_object *)memset(cva_heap_alloc(c, bytes), 0, bytes);
    object->serial = c->objects_made++;
    object->bytes = bytes;
    object->older = c->objects;
    if (c->objects)
        c->objects->newer = object;
    c->objects = object;
    return (char *)object + header_bytes;
}

static void cva_object_free(curvealg_ctx *c, cva_object *object) {
    if (object == c->objects)
        c->objects = object->older;
    else
        object->newer->older = object->older;
    if (object->older)
        object->older->newer = object->newer;
    cva_pool_clear(c, &object->pool);
    cva_heap_free(c, object, object->bytes);
}

static void cva_objects_free_since(curvealg_ctx *c, uint64_t serial) {
    while (c->objects && c->objects->serial >= serial)
        cva_object_free(c, c->objects);
}

#endif
