/* The harness for tests of private functions. Define CURVEALG_STATIC first. Each test runs inside a public
 * entry, so it may allocate in the current scope, and an error fails it. */
#ifndef TESTS_INTERNAL_H
#define TESTS_INTERNAL_H

#include "../src/all.h"

CVA_WARNINGS_OFF

static curvealg_status run_in_entry(curvealg_ctx *c, void (*body)(curvealg_ctx *)) {
    CVA_ENTRY(c, body(c));
}

#define RUN_BODY(c, body)                                                                                    \
    do {                                                                                                     \
        if (run_in_entry(c, body) != CURVEALG_OK)                                                            \
            check_at(false, __FILE__, __LINE__, curvealg_message(c));                                        \
    } while (0)

#include "check.h"

#endif
