/* A small device: no stdio, no malloc, one fixed arena for the library and GMP, and a stack of 128 KB. A
 * curve that is too large for the arena is refused, and the next one is served. It prints:
 *
 *     (x^2 + y^2)^3 = 4x^2y^2: bounded, ok
 *     (x + 2y + 3)^300 = x*y: no_memory
 *     y^2 = x^3 - x: bounded, unbounded, ok
 */
#include <string.h>
#include <unistd.h>

#define CURVEALG_NO_STDIO
#define CURVEALG_NO_SIMD
#define CURVEALG_NO_COMPLEX
#define CURVEALG_NO_PADIC
#define CURVEALG_NO_IDEAL
#define CURVEALG_NO_SURFACE
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

enum { ARENA_BYTES = 512 * 1024, SIZE_CLASSES = 16 };

typedef union block {
    union block *next; /* while it is free */
    long double alignment;
    char bytes[16];
} block;

/* Blocks come in powers of two, and a freed one waits for the next request of its size. */
static struct {
    block memory[ARENA_BYTES / sizeof(block)];
    size_t used; /* blocks */
    block *free[SIZE_CLASSES];
} arena;

static void say(const char *text) {
    if (write(STDOUT_FILENO, text, strlen(text)) < 0) /* the serial port */
        _exit(1);
}

static int size_class(size_t bytes) {
    int k = 0;
    while (sizeof(block) << k < bytes)
        k++;
    return k;
}

/* Returns NULL rather than use the arena beyond `limit` bytes. */
static void *take(size_t bytes, size_t limit) {
    if (bytes > limit)
        return NULL;
    int k = size_class(bytes);
    block *taken = arena.free[k];
    if (taken) {
        arena.free[k] = taken->next;
    } else if (arena.used + ((size_t)1 << k) <= limit / sizeof(block)) {
        taken = arena.memory + arena.used;
        arena.used += (size_t)1 << k;
    }
    return taken;
}

static void give_back(void *memory, size_t bytes) {
    int k = size_class(bytes);
    ((block *)memory)->next = arena.free[k];
    arena.free[k] = (block *)memory;
}

/* The library survives a refusal and GMP does not, so the second half of the arena is kept for GMP. */
static void *allocate(void *user, size_t bytes) {
    (void)user;
    return take(bytes, ARENA_BYTES / 2);
}

static void release(void *user, void *memory, size_t bytes) {
    (void)user;
    give_back(memory, bytes);
}

static void *gmp_allocate(size_t bytes) {
    void *memory = take(bytes, ARENA_BYTES);
    if (!memory)
        _exit(1);
    return memory;
}

static void *gmp_reallocate(void *old, size_t old_bytes, size_t bytes) {
    void *memory = memcpy(gmp_allocate(bytes), old, old_bytes < bytes ? old_bytes : bytes);
    give_back(old, old_bytes);
    return memory;
}

static void describe(curvealg_ctx *ctx, const char *curve) {
    curvealg_poly *f = NULL;
    curvealg_topology *shape = NULL;
    curvealg_status status = curvealg_poly_parse(ctx, &f, curve, NULL);
    if (!status)
        status = curvealg_topology_compute(ctx, &shape, f, NULL);
    say(curve);
    say(": ");
    for (size_t i = 0; !status && i < curvealg_topology_components(shape); i++)
        say(curvealg_topology_component(shape, i)->bounded ? "bounded, " : "unbounded, ");
    say(curvealg_status_name(status));
    say("\n");
    curvealg_free(ctx, shape);
    curvealg_free(ctx, f);
}

int main(void) {
    const curvealg_ctx_options options = {
        .allocate = allocate, .release = release, .max_memory = ARENA_BYTES / 2};
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, give_back);
    curvealg_ctx *ctx = curvealg_ctx_new(&options);
    if (!ctx)
        return 1;
    describe(ctx, "(x^2 + y^2)^3 = 4x^2y^2");
    describe(ctx, "(x + 2y + 3)^300 = x*y");
    describe(ctx, "y^2 = x^3 - x");
    curvealg_ctx_free(ctx);
    return 0;
}
