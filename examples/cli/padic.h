/* What the p-adic commands share. */
#ifndef CLI_PADIC_H
#define CLI_PADIC_H

#include "cli.h"

/* clang-format off */
#define OPTION_PADIC {"--padic", "P", 2, UINT64_MAX, "work over Q_P, for a prime P below 2^64"}
#define OPTION_PRECISION(help) {"--precision", "N", 1, 100000000, help " (default 20)"}
/* clang-format on */

/* Reads --padic, which must be given, and --precision. */
curvealg_status read_padic_options(job *j, uint64_t *p, long *precision);

/* As JSON, or for people in the given style. */
curvealg_status put_padic(job *j, const curvealg_padic *a, curvealg_padic_style style);

/* For people, one entry of a on a line. */
curvealg_status put_padic_entry(job *j, const curvealg_padic *a, size_t index);

curvealg_status run_padic_roots(job *j);

#endif
