/* curvealg: proven answers about polynomials and plane algebraic curves. Public domain; see UNLICENSE.
 *
 * Copy this file and curvealg_impl.h into a project, and in one translation unit write
 *
 *     #define CURVEALG_IMPLEMENTATION
 *     #include "curvealg.h"
 *
 * then link with -lmpfr -lgmp -lm. These switches, defined beforehand, are optional:
 *
 *     CURVEALG_STATIC     every function is static
 *     CURVEALG_THREADS    large jobs use POSIX threads
 *     CURVEALG_NO_SIMD    only the portable kernels are compiled
 *     CURVEALG_NO_CURVE   leaves out curve topology and pictures
 *
 * Including curvealg_impl.h again gives polynomials over a ring of your own; see docs/backends.md.
 *
 * Every job takes a context, then outputs, then inputs, then options. In an options struct zero means the
 * default, and NULL means all defaults. The return value is a status, 0 for success. On failure no output is
 * changed and the context stays usable. Every answer is exact, or an enclosure of the true value.
 */
#ifndef CURVEALG_H
#define CURVEALG_H

#include <stddef.h>
#include <stdint.h>

#include <gmp.h>
#include <mpfr.h>

#define CURVEALG_VERSION "0.1.0"

#if !defined(CURVEALG_STATIC)
#define CURVEALG_API extern
#elif defined(__GNUC__)
#define CURVEALG_API static __attribute__((unused))
#else
#define CURVEALG_API static
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Statuses ---------------------------------------------------------------------------------------- */

typedef enum curvealg_status {
    CURVEALG_OK = 0,
    CURVEALG_NO_ANSWER, /* the question has none: the roots of 0, a quotient that does not exist */
    CURVEALG_UNDECIDED, /* inexact input does not determine the answer */
    CURVEALG_BAD_INPUT, /* an argument that the function does not accept */
    CURVEALG_SYNTAX,    /* text that cannot be read; the message gives line and column */
    CURVEALG_TOO_LARGE, /* a size limit of the context */
    CURVEALG_NO_MEMORY, /* the memory budget is spent, or the allocator failed */
    CURVEALG_TIMEOUT,   /* the deadline has passed */
    CURVEALG_CANCELLED, /* the cancel hook asked to stop */
    CURVEALG_INTERNAL   /* a self-check failed: a bug in curvealg, and never a wrong answer */
} curvealg_status;

/* The answer to a question about a value that may be inexact. */
typedef enum curvealg_truth { CURVEALG_NO = 0, CURVEALG_YES, CURVEALG_UNKNOWN } curvealg_truth;

/* A stable identifier such as "bad_input". */
CURVEALG_API const char *curvealg_status_name(curvealg_status status);

/* ---- Contexts ---------------------------------------------------------------------------------------- */

/* A context owns every object made through it. One thread at a time may use a context and its objects;
 * separate contexts share nothing. */
typedef struct curvealg_ctx curvealg_ctx;

typedef enum curvealg_simd {
    CURVEALG_SIMD_BEST = 0,
    CURVEALG_SIMD_PORTABLE,
    CURVEALG_SIMD_AVX2,
    CURVEALG_SIMD_AVX512
} curvealg_simd;

typedef struct curvealg_ctx_options {
    /* Passed to every hook. Hooks must return: no longjmp, no exception. */
    void *user;

    /* Both or neither; the default is malloc and free. `allocate` returns NULL or memory aligned as
     * malloc's is. Calls never overlap, but may come from worker threads. GMP and MPFR keep their own
     * allocator for the digits of numbers. */
    void *(*allocate)(void *user, size_t bytes);
    void (*release)(void *user, void *block, size_t bytes);

    /* Polled during long work, on the calling thread. A nonzero result ends the job. */
    int (*cancel)(void *user);

    /* Reports that `done` of `total` steps of a stage are over, on the calling thread. */
    void (*progress)(void *user, const char *stage, size_t done, size_t total);

    size_t max_memory;  /* bytes, with an estimate of GMP's share; default: no budget */
    size_t max_degree;  /* in any one variable; default 10^7 */
    size_t max_terms;   /* of a polynomial; default 10^7 */
    size_t max_bits;    /* of one number; default 2^28 */
    size_t max_nesting; /* of brackets in text; default 10^4 */

    uint64_t seed;      /* for random choices; it never changes the mathematics */
    unsigned threads;   /* under CURVEALG_THREADS; default 1. Results do not depend on it */
    curvealg_simd simd; /* the widest kernels to use; results do not depend on it */
} curvealg_ctx_options;

/* Returns NULL if there is no memory, or if only one of `allocate` and `release` is given. */
CURVEALG_API curvealg_ctx *curvealg_ctx_new(const curvealg_ctx_options *options);

/* Frees the context and all of its objects. Accepts NULL. */
CURVEALG_API void curvealg_ctx_free(curvealg_ctx *ctx);

/* Frees one object or string that a job on this context returned. Accepts NULL. A result keeps no
 * reference to its inputs, so objects may be freed in any order. */
CURVEALG_API void curvealg_free(curvealg_ctx *ctx, void *object);

/* The cause of the last failure, valid until the next job on the context. */
CURVEALG_API const char *curvealg_message(const curvealg_ctx *ctx);

/* Jobs fail with CURVEALG_TIMEOUT from `seconds` after this call. Zero removes the deadline. */
CURVEALG_API void curvealg_set_deadline(curvealg_ctx *ctx, double seconds);

/* ---- Polynomials --------------------------------------------------------------------------------------- */

/* A sparse polynomial with rational coefficients and named variables. It never changes. Its terms fall in
 * lexicographic order, the first variable being the greatest. */
typedef struct curvealg_poly curvealg_poly;

/* The sum of `count` terms, in any order. `variables` names them, as in "x,y"; NULL means "x". Term i has the
 * exponents exponents[i n], ..., exponents[i n + n - 1] for n variables. If `exponents` is NULL there is one
 * variable, and term i has degree i. A double is taken exactly. For an array `mpz_t a[9]`, pass a[0]. */
CURVEALG_API curvealg_status curvealg_poly_from_long(curvealg_ctx *ctx, curvealg_poly **f,
                                                     const char *variables, size_t count,
                                                     const long *coefficients, const uint32_t *exponents);
CURVEALG_API curvealg_status curvealg_poly_from_double(curvealg_ctx *ctx, curvealg_poly **f,
                                                       const char *variables, size_t count,
                                                       const double *coefficients, const uint32_t *exponents);
CURVEALG_API curvealg_status curvealg_poly_from_mpz(curvealg_ctx *ctx, curvealg_poly **f,
                                                    const char *variables, size_t count,
                                                    mpz_srcptr coefficients, const uint32_t *exponents);
CURVEALG_API curvealg_status curvealg_poly_from_mpq(curvealg_ctx *ctx, curvealg_poly **f,
                                                    const char *variables, size_t count,
                                                    mpq_srcptr coefficients, const uint32_t *exponents);

/* What these return lives as long as f. An index out of range gives NULL. The zero polynomial has no terms.
 */
CURVEALG_API size_t curvealg_poly_variables(const curvealg_poly *f);
CURVEALG_API const char *curvealg_poly_variable(const curvealg_poly *f, size_t index);
CURVEALG_API size_t curvealg_poly_terms(const curvealg_poly *f);
CURVEALG_API mpq_srcptr curvealg_poly_coefficient(const curvealg_poly *f, size_t term);
CURVEALG_API const uint32_t *curvealg_poly_exponents(const curvealg_poly *f, size_t term);

/* The degree in a variable, or with NULL the total degree. It is -1 for the zero polynomial. */
CURVEALG_API int64_t curvealg_poly_degree(const curvealg_poly *f, const char *variable);

/* Variables are matched by name. A result has those of f, and then the others of g. */
CURVEALG_API curvealg_status curvealg_poly_add(curvealg_ctx *ctx, curvealg_poly **sum, const curvealg_poly *f,
                                               const curvealg_poly *g);
CURVEALG_API curvealg_status curvealg_poly_sub(curvealg_ctx *ctx, curvealg_poly **difference,
                                               const curvealg_poly *f, const curvealg_poly *g);
CURVEALG_API curvealg_status curvealg_poly_mul(curvealg_ctx *ctx, curvealg_poly **product,
                                               const curvealg_poly *f, const curvealg_poly *g);
CURVEALG_API curvealg_status curvealg_poly_pow(curvealg_ctx *ctx, curvealg_poly **power,
                                               const curvealg_poly *f, uint32_t exponent);
CURVEALG_API curvealg_status curvealg_poly_derivative(curvealg_ctx *ctx, curvealg_poly **derivative,
                                                      const curvealg_poly *f, const char *variable);

/* f with `value` in the place of a variable. */
CURVEALG_API curvealg_status curvealg_poly_substitute(curvealg_ctx *ctx, curvealg_poly **result,
                                                      const curvealg_poly *f, const char *variable,
                                                      const curvealg_poly *value);

/* Polynomials in the same variables. The list owns them: free it, and not its items. */
typedef struct curvealg_poly_list curvealg_poly_list;

CURVEALG_API size_t curvealg_poly_list_count(const curvealg_poly_list *list);
CURVEALG_API const curvealg_poly *const *curvealg_poly_list_items(const curvealg_poly_list *list);

/* ---- Real numbers -------------------------------------------------------------------------------------- */

/* ---- Real roots ---------------------------------------------------------------------------------------- */

/* ---- Complex roots ------------------------------------------------------------------------------------- */

/* ---- Curve topology ------------------------------------------------------------------------------------ */

/* ---- Pictures ------------------------------------------------------------------------------------------ */

/* ---- Factorization ------------------------------------------------------------------------------------- */

/* ---- p-adic numbers ------------------------------------------------------------------------------------ */

/* ---- Ideals -------------------------------------------------------------------------------------------- */

/* ---- Analytic systems and surfaces --------------------------------------------------------------------- */

#ifdef __cplusplus
}
#endif

#endif /* CURVEALG_H */

#if defined(CURVEALG_IMPLEMENTATION) && !defined(CURVEALG_IMPL_H)
#include "curvealg_impl.h"
#endif
