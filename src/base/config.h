/* Standard headers, and what differs between compilers. */
#ifndef CVA_BASE_CONFIG_H
#define CVA_BASE_CONFIG_H

#include "../../curvealg.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if FLT_RADIX != 2 || DBL_MANT_DIG != 53 || DBL_MAX_EXP != 1024
#error "curvealg's error bounds need the doubles of IEEE 754"
#endif

#if MPFR_VERSION_MAJOR < 4
#error "curvealg needs MPFR 4.0 or later"
#endif

#if defined(__unix__) || defined(__APPLE__)
#include <sys/time.h>
#define CVA_POSIX
#endif

#ifdef CURVEALG_THREADS
#include <pthread.h>
#endif

#if defined(__GNUC__) && defined(__x86_64__) && !defined(__TINYC__) && !defined(CURVEALG_NO_SIMD)
#include <immintrin.h>
#define CVA_X86
#endif

#if defined(__GNUC__)
#define CVA_NORETURN __attribute__((noreturn))
#define CVA_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#elif defined(__TINYC__)
#define CVA_NORETURN __attribute((noreturn)) /* glibc defines the usual spelling away */
#define CVA_PRINTF(format_index)
#else
#define CVA_NORETURN
#define CVA_PRINTF(format_index)
#endif

#if defined(__SANITIZE_ADDRESS__)
#define CVA_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define CVA_ADDRESS_SANITIZER
#endif
#endif

#include "macros.inc"

CVA_WARNINGS_OFF /* until the end of all.h */

#endif
