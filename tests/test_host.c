/* Every job gives the same bytes whatever the host has set, on small stacks, and in several threads at once.
 * If HOST_LOCALE is set, it names a locale with a decimal comma to take up too. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for traps */
#endif
#include <fenv.h>
#include <locale.h>
#include <pthread.h>

#include "every_job.h"

enum { SMALL_STACK = 128 * 1024, THREADS = 3, NARROW_RANGE = 10 };

static uint64_t usual_digests[JOBS];

static void check_digests(const uint64_t *digests) {
    for (int i = 0; i < JOBS; i++)
        if (!CHECK(digests[i] == usual_digests[i]))
            printf("  job %d\n", i);
}

static void jobs_repeat_themselves(curvealg_ctx *c) {
    uint64_t digests[JOBS];
    run_every_job(c, usual_digests);
    run_every_job(c, digests);
    check_digests(digests);
}

/* Sets the given bits of the floating-point unit's register, where there is a known one, and returns it. */
#if defined(__GNUC__) && defined(__SSE2__)
enum { FLUSH_TO_ZERO = 0x8040 };

static unsigned control_register(unsigned bits) {
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | bits);
    return __builtin_ia32_stmxcsr();
}
#elif defined(__GNUC__) && defined(__arm__) && defined(__ARM_FP)
enum { FLUSH_TO_ZERO = 1 << 24 };

static unsigned control_register(unsigned bits) {
    __builtin_arm_set_fpscr(__builtin_arm_get_fpscr() | bits);
    return __builtin_arm_get_fpscr() & 0x0fffffff; /* without the last comparison */
}
#else
enum { FLUSH_TO_ZERO = 0 };

static unsigned control_register(unsigned bits) {
    return bits;
}
#endif

typedef struct settings {
    int rounding;
    unsigned control;
    long hook_calls;
} settings;

static void take_up_odd_settings(settings *s, int rounding) {
    mpfr_set_emin(-NARROW_RANGE);
    mpfr_set_emax(NARROW_RANGE);
    mpfr_set_default_prec(2);
    mpfr_set_default_rounding_mode(MPFR_RNDA);
    mpfr_flags_restore(MPFR_FLAGS_DIVBY0, MPFR_FLAGS_ALL);
    fesetround(rounding);
    feclearexcept(FE_ALL_EXCEPT);
#ifdef __GLIBC__
    feenableexcept(FE_ALL_EXCEPT);
#endif
    s->rounding = rounding;
    s->control = control_register(FLUSH_TO_ZERO);
}

static void take_up_usual_settings(void) {
    fesetenv(FE_DFL_ENV);
    mpfr_set_emin(MPFR_EMIN_DEFAULT);
    mpfr_set_emax(MPFR_EMAX_DEFAULT);
}

static int check_settings(void *user) {
    settings *s = (settings *)user;
    s->hook_calls++;
    CHECK(mpfr_get_emin() == -NARROW_RANGE && mpfr_get_emax() == NARROW_RANGE);
    CHECK(mpfr_flags_save() == MPFR_FLAGS_DIVBY0 && mpfr_get_default_prec() == 2);
    CHECK(fegetround() == s->rounding && !fetestexcept(FE_ALL_EXCEPT) && control_register(0) == s->control);
    return 0;
}

static void check_settings_in_progress(void *user, const char *stage, size_t done, size_t total) {
    CHECK(stage && done <= total && check_settings(user) == 0);
}

static void the_hosts_settings_change_nothing(curvealg_ctx *outer) {
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    const char *locale = getenv("HOST_LOCALE");
    (void)outer;
    if (locale)
        CHECK(setlocale(LC_ALL, locale) && strcmp(localeconv()->decimal_point, ",") == 0);
    for (int i = 0; i < 3; i++) {
        uint64_t digests[JOBS];
        settings s = {0, 0, 0};
        ZEROED(curvealg_ctx_options, options);
        options.user = &s;
        options.cancel = check_settings;
        options.progress = check_settings_in_progress;
        options.threads = (unsigned)i + 1;
        take_up_odd_settings(&s, modes[i]);
        curvealg_ctx *c = curvealg_ctx_new(&options);
        run_every_job(c, digests);
        curvealg_ctx_free(c);
        CHECK(s.hook_calls > JOBS);
        check_settings(&s);
        take_up_usual_settings();
        check_digests(digests);
    }
    setlocale(LC_ALL, "C");
}

static int x_squared_minus_two(void *user, mpfr_ptr re, mpfr_ptr im, size_t count, size_t bits) {
    (void)im;
    (void)bits;
    check_settings(user);
    for (size_t i = 0; i < 2 * count; i++)
        mpfr_set_si(re + i, i < 2 ? -2 : i >= 4, MPFR_RNDN);
    return 0;
}

/* The roots 2^-100 and 2^100 are out of the host's range, and must still be enclosed. */
static void outputs_are_rounded_into_a_narrow_range(curvealg_ctx *c) {
    run r = {c, 0, NULL};
    settings s = {0, 0, 0};
    curvealg_poly *f = poly(&r, "(2^100 x - 1)(x - 2^100)");
    curvealg_real_roots *reals = NULL;
    curvealg_complex_roots *roots = NULL, *others = NULL;
    mpfr_t lo[2], hi[2], re[2], im[2], radius[2];
    take_up_odd_settings(&s, FE_TONEAREST);
    CHECK_OK(c, curvealg_real_roots_compute(c, &reals, f, NULL));
    CHECK_OK(c, curvealg_complex_roots_compute(c, &roots, f, NULL));
    CHECK_OK(c, curvealg_complex_roots_of_callback(c, &others, 3, 2, x_squared_minus_two, &s, NULL));
    for (size_t i = 0; i < 2; i++) {
        mpfr_inits2(64, lo[i], hi[i], re[i], im[i], radius[i], (mpfr_ptr)NULL);
        CHECK_OK(c, curvealg_real_bounds(c, lo[i], hi[i], curvealg_real_roots_at(reals, i)));
        CHECK_OK(c, curvealg_complex_roots_disc(c, re[i], im[i], radius[i], roots, i));
    }
    check_settings(&s);
    take_up_usual_settings();
    CHECK(mpfr_zero_p(lo[0]) && mpfr_cmp_ui_2exp(hi[0], 1, -NARROW_RANGE - 1) == 0);
    CHECK(mpfr_zero_p(re[0]) && mpfr_cmp_ui_2exp(radius[0], 1, -NARROW_RANGE - 1) == 0);
    CHECK(mpfr_regular_p(lo[1]) && mpfr_get_exp(lo[1]) == NARROW_RANGE && mpfr_inf_p(hi[1]));
    CHECK(mpfr_inf_p(radius[1]));
    for (size_t i = 0; i < 2; i++)
        mpfr_clears(lo[i], hi[i], re[i], im[i], radius[i], (mpfr_ptr)NULL);
}

static void *run_on_own_context(void *digests) {
    curvealg_ctx *c = curvealg_ctx_new(NULL);
    run_every_job(c, (uint64_t *)digests);
    curvealg_ctx_free(c);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return NULL;
}

/* The guard is wide, since GMP takes stack in steps of up to 32 KB. */
static void contexts_run_side_by_side_on_small_stacks(curvealg_ctx *c) {
    pthread_t threads[THREADS];
    pthread_attr_t small;
    uint64_t digests[THREADS][JOBS];
    (void)c;
    CHECK(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, SMALL_STACK) == 0 &&
          pthread_attr_setguardsize(&small, SMALL_STACK) == 0);
    int started = 0;
    while (started < THREADS &&
           CHECK(!pthread_create(threads + started, &small, run_on_own_context, digests[started])))
        started++;
    for (int i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
        check_digests(digests[i]);
    }
    pthread_attr_destroy(&small);
}

int main(void) {
    static const test_case tests[] = {TEST(jobs_repeat_themselves), TEST(the_hosts_settings_change_nothing),
                                      TEST(outputs_are_rounded_into_a_narrow_range),
                                      TEST(contexts_run_side_by_side_on_small_stacks)};
    return RUN_TESTS(tests);
}
