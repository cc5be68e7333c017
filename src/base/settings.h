/* What a thread holds globally: MPFR's exponent range and flags, and the processor's rounding mode, traps,
 * flags and treatment of subnormal numbers. A job runs in settings of its own, and puts the host's back. */
#ifndef CVA_BASE_SETTINGS_H
#define CVA_BASE_SETTINGS_H

#include "config.h"

#if defined(__GNUC__) && defined(__x86_64__) && defined(__SSE2_MATH__)

/* One register governs all doubles here, and is far quicker to switch than <fenv.h>'s whole state. */
typedef unsigned cva_fenv;

static void cva_fenv_save(cva_fenv *env) {
    *env = __builtin_ia32_stmxcsr();
}

static void cva_fenv_restore(const cva_fenv *env) {
    __builtin_ia32_ldmxcsr(*env);
}

static void cva_fenv_reset(void) {
    enum { NEAREST_WITHOUT_TRAPS = 0x1f80 };
    __builtin_ia32_ldmxcsr(NEAREST_WITHOUT_TRAPS);
}

#else
#include <fenv.h>

typedef fenv_t cva_fenv;

static void cva_fenv_save(cva_fenv *env) {
    fegetenv(env);
}

static void cva_fenv_restore(const cva_fenv *env) {
    fesetenv(env);
}

static void cva_fenv_reset(void) {
    fesetenv(FE_DFL_ENV);
}

#endif

typedef struct cva_settings {
    mpfr_exp_t emin, emax;
    mpfr_flags_t flags;
    cva_fenv fenv;
} cva_settings;

/* Saves the host's settings, and takes up the library's: IEEE 754's defaults, and a quarter of MPFR's widest
 * range, so that sums of a few exponents cannot overflow. */
static void cva_settings_take(cva_settings *host) {
    host->emin = mpfr_get_emin();
    host->emax = mpfr_get_emax();
    host->flags = mpfr_flags_save();
    cva_fenv_save(&host->fenv);
    mpfr_set_emin(mpfr_get_emin_min() / 4);
    mpfr_set_emax(mpfr_get_emax_max() / 4);
    cva_fenv_reset();
}

static void cva_settings_give_back(const cva_settings *host) {
    mpfr_set_emin(host->emin);
    mpfr_set_emax(host->emax);
    mpfr_flags_restore(host->flags, MPFR_FLAGS_ALL);
    cva_fenv_restore(&host->fenv);
}

/* Brings an output that was just rounded, with the ternary value `inexact`, into the host's exponent range.
 */
static void cva_settings_fit(const cva_settings *host, mpfr_ptr r, int inexact, mpfr_rnd_t direction) {
    mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    mpfr_set_emin(host->emin);
    mpfr_set_emax(host->emax);
    mpfr_check_range(r, inexact, direction);
    mpfr_set_emin(emin);
    mpfr_set_emax(emax);
}

#endif
