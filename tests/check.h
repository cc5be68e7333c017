/* The test harness. A program lists its tests and ends with RUN_TESTS:
 *
 *     static void sums_commute(curvealg_ctx *c) { CHECK(...); }
 *     int main(void) {
 *         static const test_case tests[] = {TEST(sums_commute)};
 *         return RUN_TESTS(tests);
 *     }
 *
 * Each test gets a new context, and fails if it checks nothing or if freeing the context leaves a block. A
 * test of private functions includes internal.h instead of this file. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include "curvealg.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct test_case {
    const char *name;
    void (*body)(curvealg_ctx *c);
} test_case;

static long checks_made, checks_failed;

static inline bool check_at(bool holds, const char *file, int line, const char *claim) {
    checks_made++;
    if (!holds && checks_failed++ < 10)
        printf("%s:%d: failed: %s\n", file, line, claim);
    return holds;
}

static inline void check_ok_at(curvealg_ctx *c, curvealg_status status, const char *file, int line) {
    if (!check_at(status == CURVEALG_OK, file, line, curvealg_message(c)))
        exit(1); /* the caller would go on to use a missing result */
}

/* Evaluates to the condition. */
#define CHECK(condition) check_at((condition), __FILE__, __LINE__, #condition)

/* For a public function that must succeed. */
#define CHECK_OK(c, call) check_ok_at(c, (call), __FILE__, __LINE__)

/* clang-format off */
#define TEST(body) {#body, body}
/* clang-format on */
#define RUN_TESTS(tests) run_tests(tests, sizeof(tests) / sizeof((tests)[0]))

/* Hooks whose `user` is a count of live bytes. */
static inline void *counting_allocate(void *user, size_t bytes) {
    *(size_t *)user += bytes;
    return malloc(bytes);
}

static inline void counting_release(void *user, void *block, size_t bytes) {
    *(size_t *)user -= bytes;
    free(block);
}

#ifndef RUN_BODY
#define RUN_BODY(c, body) body(c)
#endif

static inline bool run_test(const test_case *test) {
    size_t live_bytes = 0;
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.user = &live_bytes;
    options.allocate = counting_allocate;
    options.release = counting_release;
    curvealg_ctx *c = curvealg_ctx_new(&options);
    checks_made = checks_failed = 0;
    RUN_BODY(c, test->body);
    curvealg_ctx_free(c);
    CHECK(checks_made > 0);
    CHECK(live_bytes == 0);
    return checks_failed == 0;
}

static inline int run_tests(const test_case *tests, size_t count) {
    size_t failed = 0;
    for (size_t i = 0; i < count; i++) {
        if (!run_test(tests + i)) {
            printf("FAIL %s\n", tests[i].name);
            failed++;
        }
        fflush(stdout);
    }
    printf("%zu passed, %zu failed\n", count - failed, failed);
    return failed != 0;
}

#endif
