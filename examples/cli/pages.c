/* See pages.h. */
#define _GNU_SOURCE 1

#include "pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { MEGABYTE = 1 << 20, SMALL_PAGE = 1 << 16 /* a multiple of any */, LARGE_PAGE = 2 * MEGABYTE };

void use_large_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    size_t gap = (0 - (uintptr_t)block) % SMALL_PAGE;
    if (bytes >= 2 * (size_t)LARGE_PAGE)
        madvise((char *)block + gap, (bytes - gap) / SMALL_PAGE * SMALL_PAGE, MADV_HUGEPAGE);
#endif
    (void)block;
    (void)bytes;
}

/* Keeps freed memory for reuse, and lays out the heap's first stretch with the hint on it. The very start
 * keeps small pages, so that a small job does not pay for clearing a large one. */
void tune_heap(void) {
#ifdef __GLIBC__
    enum { STRETCH = 31 * MEGABYTE, SMALL_START = MEGABYTE / 4 };
    mallopt(M_MMAP_THRESHOLD, STRETCH + MEGABYTE);
    mallopt(M_TRIM_THRESHOLD, 4 * STRETCH);
    char *stretch = (char *)malloc(STRETCH);
    if (stretch)
        use_large_pages(stretch + SMALL_START, STRETCH - SMALL_START);
    free(stretch);
#endif
}
