/* Fewer page faults. A job of a tenth of a second can spend a third of its time on them, above all in a
 * virtual machine. These are hints to glibc and Linux; elsewhere they do nothing. */
#ifndef PAGES_H
#define PAGES_H

#include <stddef.h>

void tune_heap(void);
void use_large_pages(void *block, size_t bytes);

#endif
