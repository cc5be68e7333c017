/* curvealg: proven answers about polynomials and plane algebraic curves. Public domain; see UNLICENSE.
 *
 * Copy this file and curvealg_impl.h into a project, and in one translation unit write
 *
 *     #define CURVEALG_IMPLEMENTATION
 *     #include "curvealg.h"
 *
 * then link with -lmpfr -lgmp -lm. These switches, defined beforehand, are optional:
 *
 *     CURVEALG_STATIC        every function is static
 *     CURVEALG_THREADS       large jobs use POSIX threads
 *     CURVEALG_NO_SIMD       only the portable kernels are compiled
 *     CURVEALG_NO_STDIO      <stdio.h> is neither included nor called, which is so without the switch too
 *     CURVEALG_NO_CURVE      leaves out curve topology and pictures
 *     CURVEALG_NO_COMPLEX    leaves out complex roots, and so all that the next three switches do
 *     CURVEALG_NO_FACTOR     leaves out factorization, and so all that the next switch does
 *     CURVEALG_NO_PUISEUX    leaves out Puiseux series, singular points and genus
 *     CURVEALG_NO_MONODROMY  leaves out monodromy and continuation
 *     CURVEALG_NO_PADIC      leaves out the p-adic arrays and lattices
 *     CURVEALG_NO_IDEAL      leaves out Groebner bases and polynomial systems
 *     CURVEALG_NO_SURFACE    leaves out analytic systems, surfaces and contours
 *
 * Including curvealg_impl.h again gives polynomials over a ring of your own; see docs/backends.md.
 *
 * These conventions hold throughout.
 *
 * Jobs take a context, then outputs, then inputs, then options, and return a status, 0 for success. On
 * failure no output is changed and the context stays usable. Every answer is exact, or an enclosure of the
 * true value, unless its _proved function says otherwise.
 *
 * Names start with the type that a function makes or reads. A result T comes from T_compute, or from T_of_...
 * for another kind of input; T_from_... and T_parse only convert. T_count and T_at read a list. T_text,
 * T_json and T_svg make a string.
 *
 * Options are a struct in which zero means the default, and NULL means all defaults. Zero the whole struct
 * first, since structs and enums grow at the end. Where a job has no option yet, its struct has no body.
 *
 * An object or string that a job sets belongs to the context, until curvealg_free or curvealg_ctx_free. A
 * pointer that a function returns is borrowed, and lives as long as the function's first argument. GMP and
 * MPFR outputs are the caller's, who initializes them. An input that is not const may be refined in place.
 *
 * An array follows its count. For `mpz_t a[9]` pass a[0], and likewise for mpq_t and mpfr_t. With an index
 * out of range, a job fails with CURVEALG_BAD_INPUT, and any other function returns NULL or 0, unless its
 * comment names another value.
 */
#ifndef CURVEALG_H
#define CURVEALG_H

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#include <gmp.h>
#include <mpfr.h>

#define CURVEALG_VERSION "0.1.0"

#if defined(CURVEALG_NO_COMPLEX) && !defined(CURVEALG_NO_FACTOR)
#define CURVEALG_NO_FACTOR
#endif
#if defined(CURVEALG_NO_COMPLEX) && !defined(CURVEALG_NO_MONODROMY)
#define CURVEALG_NO_MONODROMY
#endif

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

/* In place of an index: there is none. */
#define CURVEALG_NONE SIZE_MAX

/* A stable identifier such as "bad_input". */
CURVEALG_API const char *curvealg_status_name(curvealg_status status);

/* ---- Contexts ---------------------------------------------------------------------------------------- */

/* A context owns every object made through it. One thread at a time may use a context and its objects;
 * separate contexts share nothing. */
typedef struct curvealg_ctx curvealg_ctx;

typedef enum curvealg_simd {
    CURVEALG_SIMD_DEFAULT = 0,
    CURVEALG_SIMD_PORTABLE,
    CURVEALG_SIMD_AVX2,
    CURVEALG_SIMD_AVX512
} curvealg_simd;

typedef struct curvealg_ctx_options {
    /* Passed to every hook. Hooks must return: no longjmp, no exception. They see the caller's rounding mode
     * and MPFR settings, except that the allocator sees the library's, and must leave those alone. */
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
 * variable, and term i has degree i. A double is taken exactly. */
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

/* The zero polynomial has no terms. A term has an exponent for each variable. */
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

/* Polynomials in the same variables. The items are an array, which a job can take as its input. */
typedef struct curvealg_poly_list curvealg_poly_list;

CURVEALG_API size_t curvealg_poly_list_count(const curvealg_poly_list *list);
CURVEALG_API const curvealg_poly *const *curvealg_poly_list_items(const curvealg_poly_list *list);

typedef struct curvealg_resultant_options {
    uint64_t modulus; /* a prime p: f and g are reduced first, and the result has residues in [0, p) */
} curvealg_resultant_options;

/* The determinant of Sylvester's matrix of f and g with respect to a variable; 0 if either is 0. The result
 * has their other variables. */
CURVEALG_API curvealg_status curvealg_poly_resultant(curvealg_ctx *ctx, curvealg_poly **resultant,
                                                     const curvealg_poly *f, const curvealg_poly *g,
                                                     const char *variable,
                                                     const curvealg_resultant_options *options);

/* In at most two variables. The result is primitive: it has coprime integer coefficients, the first positive.
 * It is 0 if both f and g are. */
CURVEALG_API curvealg_status curvealg_poly_gcd(curvealg_ctx *ctx, curvealg_poly **gcd, const curvealg_poly *f,
                                               const curvealg_poly *g);

/* For f != 0 in at most two variables, the list with f = item[0] item[1] item[2]^2 item[3]^3 ... The first
 * item is a constant. The others are primitive, squarefree and coprime, and the last of them is not 1. */
CURVEALG_API curvealg_status curvealg_poly_squarefree(curvealg_ctx *ctx, curvealg_poly_list **factors,
                                                      const curvealg_poly *f);

typedef struct curvealg_parse_options {
    const char *variables; /* such as "x,y", greatest first; default: those of the text, in natural order */
    const char *constants; /* names such as "I" that need no declaring, and become the last variables */
    size_t dimension;      /* how many variables are expected, to help tell "x2" from "x^2"; default: any */
    size_t length;         /* of the text in bytes, which UTF-16 needs; default: up to the first zero byte */
    uint64_t modulus;      /* a prime p: coefficients become residues in [0, p) */
} curvealg_parse_options;

/* Reads and expands a polynomial or an equation, such as "x^3 + y^3 = 3xy", as people and algebra systems
 * write them. Decimals are exact. The message of a CURVEALG_SYNTAX starts with "line L, column C: ". */
CURVEALG_API curvealg_status curvealg_poly_parse(curvealg_ctx *ctx, curvealg_poly **f, const char *text,
                                                 const curvealg_parse_options *options);

/* Likewise for one or more, separated by commas. */
CURVEALG_API curvealg_status curvealg_poly_list_parse(curvealg_ctx *ctx, curvealg_poly_list **list,
                                                      const char *text,
                                                      const curvealg_parse_options *options);

/* The UTF-8 form of bytes in any encoding that the readers accept: UTF-8, UTF-16, UTF-32 or Windows-1252. */
CURVEALG_API curvealg_status curvealg_decode(curvealg_ctx *ctx, char **text, const char *bytes,
                                             size_t length);

typedef struct curvealg_text_options {
    size_t width; /* terms that would start after this many bytes become "+ ..."; default: none do */
} curvealg_text_options;

/* A string such as "x^2 - 3/2*x*y + 1". */
CURVEALG_API curvealg_status curvealg_poly_text(curvealg_ctx *ctx, char **text, const curvealg_poly *f,
                                                const curvealg_text_options *options);

/* ---- Real numbers -------------------------------------------------------------------------------------- */

/* A real algebraic number, which belongs to the result that it came from and can be refined without limit.
 * Its scale is |x| for a root of a polynomial and for an x coordinate, and max(1, |x|) for a y coordinate. */
typedef struct curvealg_real curvealg_real;

/* A double within 2^-52 times the scale; an infinity or 0 beyond the range of doubles. */
CURVEALG_API curvealg_status curvealg_real_double(curvealg_ctx *ctx, double *value, curvealg_real *x);

/* lo <= x <= hi, at most 2^(3 - p) times the scale apart, where p is the lesser of their precisions. */
CURVEALG_API curvealg_status curvealg_real_bounds(curvealg_ctx *ctx, mpfr_ptr lo, mpfr_ptr hi,
                                                  curvealg_real *x);

/* Decimal strings lo <= x <= hi, at most 10^-digits times the scale apart, and with as many more digits as it
 * takes to keep them apart from those of the neighbours of x in its list. */
CURVEALG_API curvealg_status curvealg_real_decimals(curvealg_ctx *ctx, char **lo, char **hi, curvealg_real *x,
                                                    size_t digits);

/* The exact sign of f(x), for f in one variable: -1, 0 or 1. */
CURVEALG_API curvealg_status curvealg_real_sign(curvealg_ctx *ctx, int *sign, const curvealg_poly *f,
                                                curvealg_real *x);

/* The exact sign of x - y: -1, 0 or 1. */
CURVEALG_API curvealg_status curvealg_real_compare(curvealg_ctx *ctx, int *sign, curvealg_real *x,
                                                   curvealg_real *y);

/* For the functions that give a result as the command's --json does. */
typedef struct curvealg_json_options {
    size_t digits; /* of each enclosure, in a result that can be refined; default 15 */
    int loops;     /* for monodromy: adds the vertices of each loop */
} curvealg_json_options;

/* For the functions that draw. */
typedef struct curvealg_svg_options {
    size_t width;      /* of the window, in pixels; default 640 */
    const char *title; /* UTF-8, written above it */
} curvealg_svg_options;

/* ---- Real roots ---------------------------------------------------------------------------------------- */

/* The distinct real roots of a polynomial in one variable, rising. */
typedef struct curvealg_real_roots curvealg_real_roots;

typedef struct curvealg_real_roots_options {
    mpq_srcptr lo, hi; /* only the roots with lo <= x <= hi; NULL for no bound */
} curvealg_real_roots_options;

CURVEALG_API curvealg_status curvealg_real_roots_compute(curvealg_ctx *ctx, curvealg_real_roots **roots,
                                                         const curvealg_poly *f,
                                                         const curvealg_real_roots_options *options);

CURVEALG_API size_t curvealg_real_roots_count(const curvealg_real_roots *roots);
CURVEALG_API curvealg_real *curvealg_real_roots_at(const curvealg_real_roots *roots, size_t index);
CURVEALG_API size_t curvealg_real_roots_multiplicity(const curvealg_real_roots *roots, size_t index);

CURVEALG_API curvealg_status curvealg_real_roots_json(curvealg_ctx *ctx, char **json,
                                                      curvealg_real_roots *roots,
                                                      const curvealg_json_options *options);

/* Only how many distinct real roots there are, which is a little quicker. */
CURVEALG_API curvealg_status curvealg_poly_count_real_roots(curvealg_ctx *ctx, size_t *count,
                                                            const curvealg_poly *f,
                                                            const curvealg_real_roots_options *options);

/* ---- Complex roots ------------------------------------------------------------------------------------- */
#ifndef CURVEALG_NO_COMPLEX

/* The complex roots of a polynomial in one variable, in disjoint closed discs. They rise by real part, and by
 * imaginary part where the discs do not tell the real parts apart. For exact input a disc holds one distinct
 * root. For inexact input it is a cluster: every polynomial that the input allows has as many roots in it as
 * its multiplicity says. */
typedef struct curvealg_complex_roots curvealg_complex_roots;

typedef struct curvealg_complex_roots_options {
    size_t bits; /* a radius is at most 2^-bits times the root's modulus, if the input is exact; default 53 */
    size_t max_precision; /* the most bits to ask of a callback; default 2^20 */
} curvealg_complex_roots_options;

/* A variable named I is the imaginary unit. */
CURVEALG_API curvealg_status curvealg_complex_roots_compute(curvealg_ctx *ctx, curvealg_complex_roots **roots,
                                                            const curvealg_poly *f,
                                                            const curvealg_complex_roots_options *options);

/* Coefficient i, of degree i < count, has its real part between re[2 i] and re[2 i + 1], and its imaginary
 * part likewise in im, or 0 if that is NULL. The answer is
 * CURVEALG_UNDECIDED if the leading coefficient is not 0 but cannot be told from it. */
CURVEALG_API curvealg_status curvealg_complex_roots_of_intervals(
    curvealg_ctx *ctx, curvealg_complex_roots **roots, size_t count, mpfr_srcptr re, mpfr_srcptr im,
    const curvealg_complex_roots_options *options);

/* Likewise, where coefficient i is within relative |a| + absolute of a = re[i] + I im[i]. */
CURVEALG_API curvealg_status curvealg_complex_roots_of_doubles(curvealg_ctx *ctx,
                                                               curvealg_complex_roots **roots, size_t count,
                                                               const double *re, const double *im,
                                                               double relative, double absolute,
                                                               const curvealg_complex_roots_options *options);

/* Encloses `count` coefficients as for curvealg_complex_roots_of_intervals, to about `bits` bits. The arrays
 * arrive as zeros of that precision. A nonzero result cancels the job. */
typedef int curvealg_coefficients_fn(void *user, mpfr_ptr re, mpfr_ptr im, size_t count, size_t bits);

/* The distinct roots of one polynomial of degree count - 1, whose coefficients are known to any precision. It
 * must have `distinct` distinct roots: if it has more, the answer may be wrong, and if it has fewer, the
 * answer is CURVEALG_UNDECIDED. A radius is at most 2^-bits max(1, |root|). */
CURVEALG_API curvealg_status curvealg_complex_roots_of_callback(
    curvealg_ctx *ctx, curvealg_complex_roots **roots, size_t count, size_t distinct,
    curvealg_coefficients_fn *coefficients, void *user, const curvealg_complex_roots_options *options);

/* If the polynomial is real, so is a root with is_real; for exact input and
 * for a callback that gives exact zeros as imaginary parts, no other root is. */
CURVEALG_API size_t curvealg_complex_roots_count(const curvealg_complex_roots *roots);
CURVEALG_API size_t curvealg_complex_roots_multiplicity(const curvealg_complex_roots *roots, size_t index);
CURVEALG_API int curvealg_complex_roots_is_real(const curvealg_complex_roots *roots, size_t index);

/* Shrinks the discs as the option `bits` does; no index changes. CURVEALG_UNDECIDED unless the input was
 * exact. */
CURVEALG_API curvealg_status curvealg_complex_roots_refine(curvealg_ctx *ctx, curvealg_complex_roots *roots,
                                                           size_t bits);

/* A disc that holds the root's disc: the centre is rounded to fit, and the radius grows to cover that. It is
 * infinite if the centre overflows. */
CURVEALG_API curvealg_status curvealg_complex_roots_disc(curvealg_ctx *ctx, mpfr_ptr re, mpfr_ptr im,
                                                         mpfr_ptr radius, const curvealg_complex_roots *roots,
                                                         size_t index);
CURVEALG_API curvealg_status curvealg_complex_roots_double(curvealg_ctx *ctx, double *re, double *im,
                                                           double *radius,
                                                           const curvealg_complex_roots *roots, size_t index);

/* A string such as "1.5 - 0.866*I", with `digits` significant digits, or as many more as tell the root from
 * the others. An exact root is refined until they are right to a unit in the last place; of a cluster it is
 * the centre. */
CURVEALG_API curvealg_status curvealg_complex_roots_text(curvealg_ctx *ctx, char **text,
                                                         curvealg_complex_roots *roots, size_t index,
                                                         size_t digits);

/* A box around each disc. For exact input the roots are refined as needed, and the boxes are disjoint. */
CURVEALG_API curvealg_status curvealg_complex_roots_json(curvealg_ctx *ctx, char **json,
                                                         curvealg_complex_roots *roots,
                                                         const curvealg_json_options *options);

/* An SVG document with a dot for each root in the complex plane. A number beside a dot counts the roots under
 * it. */
CURVEALG_API curvealg_status curvealg_complex_roots_svg(curvealg_ctx *ctx, char **svg,
                                                        curvealg_complex_roots *roots,
                                                        const curvealg_svg_options *options);

/* Numbers z_1, ..., z_n with |f - lc(f) (x - z_1) ... (x - z_n)| <= 2^-bits |f|, where |f| is the sum of the
 * moduli of the coefficients. Their parts are exact decimal fractions. */
typedef struct curvealg_linear_factors curvealg_linear_factors;

typedef struct curvealg_linear_factors_options {
    size_t bits;        /* default 53 */
    int splitting_only; /* use the splitting-circle method alone, and isolate no root */
} curvealg_linear_factors_options;

/* A variable named I is the imaginary unit. */
CURVEALG_API curvealg_status curvealg_linear_factors_compute(curvealg_ctx *ctx,
                                                             curvealg_linear_factors **factors,
                                                             const curvealg_poly *f,
                                                             const curvealg_linear_factors_options *options);

CURVEALG_API size_t curvealg_linear_factors_count(const curvealg_linear_factors *factors);
CURVEALG_API mpq_srcptr curvealg_linear_factors_re(const curvealg_linear_factors *factors, size_t index);
CURVEALG_API mpq_srcptr curvealg_linear_factors_im(const curvealg_linear_factors *factors, size_t index);

/* One number z, exactly, as in "1.5 - 0.866*I"; and all of them. */
CURVEALG_API curvealg_status curvealg_linear_factors_text(curvealg_ctx *ctx, char **text,
                                                          const curvealg_linear_factors *factors,
                                                          size_t index);
CURVEALG_API curvealg_status curvealg_linear_factors_json(curvealg_ctx *ctx, char **json,
                                                          const curvealg_linear_factors *factors,
                                                          const curvealg_json_options *options);
#endif /* CURVEALG_NO_COMPLEX */

/* Reads a .pol file of MPSolve, in either dialect, as a list of one polynomial in x, and in I if it is
 * complex. Decimals are exact, whatever precision the header gives. */
CURVEALG_API curvealg_status curvealg_poly_list_parse_mpsolve(curvealg_ctx *ctx, curvealg_poly_list **list,
                                                              const char *text);

/* ---- Roots modulo a prime ------------------------------------------------------------------------------ */

/* The distinct roots in F_p of a polynomial in one variable, as rising residues in [0, p). */
typedef struct curvealg_modular_roots curvealg_modular_roots;
typedef struct curvealg_modular_roots_options curvealg_modular_roots_options;

CURVEALG_API curvealg_status curvealg_modular_roots_compute(curvealg_ctx *ctx, curvealg_modular_roots **roots,
                                                            const curvealg_poly *f, uint64_t p,
                                                            const curvealg_modular_roots_options *options);

CURVEALG_API size_t curvealg_modular_roots_count(const curvealg_modular_roots *roots);
CURVEALG_API uint64_t curvealg_modular_roots_at(const curvealg_modular_roots *roots, size_t index);
CURVEALG_API size_t curvealg_modular_roots_multiplicity(const curvealg_modular_roots *roots, size_t index);

/* ---- Curve topology ------------------------------------------------------------------------------------ */
#ifndef CURVEALG_NO_CURVE

/* The shape of the real curve f(x, y) = 0, in the given coordinates. Repeated factors count once.
 *
 * Vertical lines called fibres, rising in x, cut the plane into strips; strip k lies left of fibre k, and one
 * more lies right of the last. Over a strip the curve is a stack of arcs that never meet. There is a fibre
 * wherever the curve has a vertical line, a vertical asymptote, a singular point, or a point that does not
 * have exactly one arc on each side.
 */
typedef struct curvealg_topology curvealg_topology;

typedef struct curvealg_fibre {
    curvealg_real *x;
    size_t points;        /* on a vertical line, those of the rest of the curve */
    size_t asymptotes[4]; /* arcs that leave for infinity: left down, left up, right down, right up */
    int vertical_line;
} curvealg_fibre;

typedef struct curvealg_point {
    curvealg_real *y;
    size_t left, right; /* how many arcs end here from each side */
    size_t component;
    int singular;
} curvealg_point;

typedef struct curvealg_arc {
    size_t left, right; /* its ends among the points of the two fibres; CURVEALG_NONE at infinity */
    size_t component;
    size_t face_below, face_above;
} curvealg_arc;

/* A connected component of the curve in the plane. An isolated point is one. */
typedef struct curvealg_component {
    int bounded;
    int oval;      /* bounded, with no singular point */
    size_t face;   /* the one that surrounds it; CURVEALG_NONE if it is unbounded */
    size_t parent; /* the innermost component that encloses it, or CURVEALG_NONE */
    size_t depth;  /* how many components enclose it */
} curvealg_component;

/* A connected component of the curve's complement. */
typedef struct curvealg_face {
    int bounded;
    size_t boundary; /* the component that encloses it; CURVEALG_NONE if it is unbounded */
} curvealg_face;

typedef struct curvealg_topology_options curvealg_topology_options;

/* The first variable of f is x and the second is y. A lone variable is x, unless its name is "y". */
CURVEALG_API curvealg_status curvealg_topology_compute(curvealg_ctx *ctx, curvealg_topology **shape,
                                                       const curvealg_poly *f,
                                                       const curvealg_topology_options *options);

CURVEALG_API size_t curvealg_topology_fibres(const curvealg_topology *shape);
CURVEALG_API size_t curvealg_topology_arcs(const curvealg_topology *shape, size_t strip);
CURVEALG_API size_t curvealg_topology_components(const curvealg_topology *shape);
CURVEALG_API size_t curvealg_topology_faces(const curvealg_topology *shape);

/* Points and arcs rise in y. */
CURVEALG_API const curvealg_fibre *curvealg_topology_fibre(const curvealg_topology *shape, size_t fibre);
CURVEALG_API const curvealg_point *curvealg_topology_point(const curvealg_topology *shape, size_t fibre,
                                                           size_t point);
CURVEALG_API const curvealg_arc *curvealg_topology_arc(const curvealg_topology *shape, size_t strip,
                                                       size_t arc);
CURVEALG_API const curvealg_component *curvealg_topology_component(const curvealg_topology *shape,
                                                                   size_t component);
CURVEALG_API const curvealg_face *curvealg_topology_face(const curvealg_topology *shape, size_t face);

/* Sets the component that (x, y) is on, or the face that it is in, and the other to CURVEALG_NONE. */
CURVEALG_API curvealg_status curvealg_topology_locate(curvealg_ctx *ctx, size_t *component, size_t *face,
                                                      curvealg_topology *shape, mpq_srcptr x, mpq_srcptr y);

CURVEALG_API curvealg_status curvealg_topology_json(curvealg_ctx *ctx, char **json, curvealg_topology *shape,
                                                    const curvealg_json_options *options);

typedef enum curvealg_vertex_kind {
    CURVEALG_VERTEX_PLAIN = 0,
    CURVEALG_VERTEX_TURN,     /* a smooth point where the curve turns back in x */
    CURVEALG_VERTEX_SINGULAR, /* other than an isolated point */
    CURVEALG_VERTEX_ISOLATED,
    CURVEALG_VERTEX_END /* the curve goes on beyond it */
} curvealg_vertex_kind;

/* What is proven holds for the exact coordinates. The doubles are rounded, and may merge close vertices. */
typedef struct curvealg_vertex {
    double x, y;
    mpq_srcptr exact_x, exact_y;
    size_t component;
    curvealg_vertex_kind kind;
} curvealg_vertex;

/* A small straight-line graph that is isotopic to the curve. Its unbounded ends lie on its bounding box. */
typedef struct curvealg_graph curvealg_graph;
typedef struct curvealg_graph_options curvealg_graph_options;

CURVEALG_API curvealg_status curvealg_graph_compute(curvealg_ctx *ctx, curvealg_graph **graph,
                                                    curvealg_topology *shape,
                                                    const curvealg_graph_options *options);

CURVEALG_API size_t curvealg_graph_vertices(const curvealg_graph *graph);
CURVEALG_API size_t curvealg_graph_edges(const curvealg_graph *graph);
CURVEALG_API const curvealg_vertex *curvealg_graph_vertex(const curvealg_graph *graph, size_t vertex);

/* The indices of an edge's two vertices. */
CURVEALG_API const size_t *curvealg_graph_edge(const curvealg_graph *graph, size_t edge);

/* The real points where two curves meet, rising in x and then in y. The plane is that of f. If f and g have a
 * common factor, it is reported, and the points are those of their cofactors. */
typedef struct curvealg_intersection curvealg_intersection;
typedef struct curvealg_intersection_options curvealg_intersection_options;

CURVEALG_API curvealg_status curvealg_intersection_compute(curvealg_ctx *ctx, curvealg_intersection **points,
                                                           const curvealg_poly *f, const curvealg_poly *g,
                                                           const curvealg_intersection_options *options);

CURVEALG_API size_t curvealg_intersection_count(const curvealg_intersection *points);
CURVEALG_API curvealg_real *curvealg_intersection_x(const curvealg_intersection *points, size_t index);
CURVEALG_API curvealg_real *curvealg_intersection_y(const curvealg_intersection *points, size_t index);

/* The greatest common divisor of the two polynomials, or NULL if it is constant. */
CURVEALG_API const curvealg_poly *curvealg_intersection_common(const curvealg_intersection *points);

/* The exact sign of h at one of the points: -1, 0 or 1. */
CURVEALG_API curvealg_status curvealg_intersection_sign(curvealg_ctx *ctx, int *sign, const curvealg_poly *h,
                                                        curvealg_intersection *points, size_t index);

CURVEALG_API curvealg_status curvealg_intersection_json(curvealg_ctx *ctx, char **json,
                                                        curvealg_intersection *points,
                                                        const curvealg_json_options *options);

/* ---- Pictures ------------------------------------------------------------------------------------------ */

/* Polylines for drawing: the part, in a box just around a window, of a piecewise linear curve isotopic to the
 * true one. Every point of the curve in the window is within the tolerance of a polyline, and every point of
 * a polyline is within the tolerance of the curve. The default window shows every component and every face.
 */
typedef struct curvealg_picture curvealg_picture;

/* An exact value, where it is not NULL, takes the place of the double. */
typedef struct curvealg_window {
    double edges[4];  /* left, right, bottom, top; all 0 for the default */
    double tolerance; /* default: 1/2000 of the window's height */
    mpq_srcptr exact_edges[4];
    mpq_srcptr exact_tolerance;
} curvealg_window;

/* It runs between singular points and the edges of the box. An isolated point is a polyline of one vertex. */
typedef struct curvealg_polyline {
    size_t vertices;
    size_t component;
    int closed; /* its last vertex is its first */
} curvealg_polyline;

CURVEALG_API curvealg_status curvealg_picture_compute(curvealg_ctx *ctx, curvealg_picture **picture,
                                                      curvealg_topology *shape,
                                                      const curvealg_window *window);

/* The window that was used, with every field set. */
CURVEALG_API const curvealg_window *curvealg_picture_window(const curvealg_picture *picture);

CURVEALG_API size_t curvealg_picture_polylines(const curvealg_picture *picture);
CURVEALG_API const curvealg_polyline *curvealg_picture_polyline(const curvealg_picture *picture,
                                                                size_t polyline);
CURVEALG_API const curvealg_vertex *curvealg_picture_vertex(const curvealg_picture *picture, size_t polyline,
                                                            size_t vertex);

/* The asymptotes that cross the window, each as a segment with ends 0 and 1. */
CURVEALG_API size_t curvealg_picture_asymptotes(const curvealg_picture *picture);
CURVEALG_API const curvealg_vertex *curvealg_picture_asymptote(const curvealg_picture *picture,
                                                               size_t asymptote, size_t end);

CURVEALG_API curvealg_status curvealg_picture_json(curvealg_ctx *ctx, char **json,
                                                   const curvealg_picture *picture,
                                                   const curvealg_json_options *options);

/* An SVG document with axes, a colour for each component, dashed asymptotes, dots on singular and isolated
 * points, and a ring around each feature too small to see. */
CURVEALG_API curvealg_status curvealg_picture_svg(curvealg_ctx *ctx, char **svg,
                                                  const curvealg_picture *picture,
                                                  const curvealg_svg_options *options);

#endif /* CURVEALG_NO_CURVE */

/* ---- Monodromy ----------------------------------------------------------------------------------------- */
#ifndef CURVEALG_NO_MONODROMY

/* A polygonal path in the complex plane. A point is two numbers in a row: its real and imaginary parts. */
typedef struct curvealg_path curvealg_path;

/* From the 2 count parts of its vertices. A vertex that repeats the one before it is left out. */
CURVEALG_API curvealg_status curvealg_path_from_mpq(curvealg_ctx *ctx, curvealg_path **path, size_t count,
                                                    mpq_srcptr parts);
CURVEALG_API curvealg_status curvealg_path_from_double(curvealg_ctx *ctx, curvealg_path **path, size_t count,
                                                       const double *parts);

CURVEALG_API size_t curvealg_path_count(const curvealg_path *path);
CURVEALG_API mpq_srcptr curvealg_path_vertex(const curvealg_path *path, size_t index);

/* The sheets of a curve f(x, y) = 0 are its solutions y, as functions of a complex x. Repeated factors count
 * once, and factors without y not at all. At a critical point x, sheets meet or leave for infinity. */
typedef struct curvealg_continuation curvealg_continuation;

typedef struct curvealg_continuation_options {
    size_t bits; /* of both fibres, as in curvealg_complex_roots_options */
} curvealg_continuation_options;

/* Continues every sheet along a path. If that meets a critical point, the status is CURVEALG_NO_ANSWER, and
 * the message names the first one. */
CURVEALG_API curvealg_status curvealg_continuation_compute(curvealg_ctx *ctx,
                                                           curvealg_continuation **continuation,
                                                           const curvealg_poly *f, const curvealg_path *path,
                                                           const curvealg_continuation_options *options);

/* Root i of the start becomes root permutation[i] of the end. The fibres over one point are always numbered
 * alike. They can be refined. */
CURVEALG_API curvealg_complex_roots *curvealg_continuation_start(const curvealg_continuation *continuation);
CURVEALG_API curvealg_complex_roots *curvealg_continuation_end(const curvealg_continuation *continuation);
CURVEALG_API const size_t *curvealg_continuation_permutation(const curvealg_continuation *continuation);

CURVEALG_API curvealg_status curvealg_continuation_json(curvealg_ctx *ctx, char **json,
                                                        curvealg_continuation *continuation,
                                                        const curvealg_json_options *options);

/* How loops from a base point permute the sheets. An index out of range gives NULL or CURVEALG_NONE. */
typedef struct curvealg_monodromy curvealg_monodromy;

typedef struct curvealg_monodromy_options {
    int star; /* loops go straight from the base point, by rising argument; default: along a spanning tree */
} curvealg_monodromy_options;

CURVEALG_API curvealg_status curvealg_monodromy_compute(curvealg_ctx *ctx, curvealg_monodromy **monodromy,
                                                        const curvealg_poly *f,
                                                        const curvealg_monodromy_options *options);

/* The base point is two parts in a row. The roots of its fibre number the sheets. */
CURVEALG_API size_t curvealg_monodromy_sheets(const curvealg_monodromy *monodromy);
CURVEALG_API mpq_srcptr curvealg_monodromy_base(const curvealg_monodromy *monodromy);
CURVEALG_API curvealg_complex_roots *curvealg_monodromy_fibre(const curvealg_monodromy *monodromy);

/* All finite critical points, whether or not they are branch points. */
CURVEALG_API curvealg_complex_roots *curvealg_monodromy_critical(const curvealg_monodromy *monodromy);

/* The branch points. Each is the index of a critical point, or CURVEALG_NONE for infinity, which comes last.
 * Its loop goes round it counterclockwise, as seen on the sphere, and takes sheet i to permutation[i].
 * Applied one after another, the permutations give the identity. */
CURVEALG_API size_t curvealg_monodromy_count(const curvealg_monodromy *monodromy);
CURVEALG_API size_t curvealg_monodromy_point(const curvealg_monodromy *monodromy, size_t index);
CURVEALG_API const size_t *curvealg_monodromy_permutation(const curvealg_monodromy *monodromy, size_t index);
CURVEALG_API curvealg_status curvealg_monodromy_loop(curvealg_ctx *ctx, curvealg_path **loop,
                                                     const curvealg_monodromy *monodromy, size_t index);

typedef enum curvealg_group_kind {
    CURVEALG_GROUP_OTHER = 0,
    CURVEALG_GROUP_SYMMETRIC, /* on all the sheets */
    CURVEALG_GROUP_ALTERNATING
} curvealg_group_kind;

/* The group that the permutations generate. Its orbits are the curve's irreducible components over the
 * complex numbers, and are numbered by their first sheets. */
CURVEALG_API mpz_srcptr curvealg_monodromy_order(const curvealg_monodromy *monodromy);
CURVEALG_API curvealg_group_kind curvealg_monodromy_kind(const curvealg_monodromy *monodromy);
CURVEALG_API size_t curvealg_monodromy_orbits(const curvealg_monodromy *monodromy);
CURVEALG_API size_t curvealg_monodromy_orbit_of(const curvealg_monodromy *monodromy, size_t sheet);

CURVEALG_API curvealg_status curvealg_monodromy_json(curvealg_ctx *ctx, char **json,
                                                     curvealg_monodromy *monodromy,
                                                     const curvealg_json_options *options);

/* The loops, with the branch points numbered from 1, and the other critical points in grey. */
CURVEALG_API curvealg_status curvealg_monodromy_svg(curvealg_ctx *ctx, char **svg,
                                                    const curvealg_monodromy *monodromy,
                                                    const curvealg_svg_options *options);

#endif /* CURVEALG_NO_MONODROMY */

/* ---- Factorization ------------------------------------------------------------------------------------- */
#ifndef CURVEALG_NO_FACTOR

/* A constant times powers of distinct irreducible polynomials. See docs/factorization.md. */
typedef struct curvealg_factorization curvealg_factorization;

/* How absolute factors over Q are found. All give proven answers. */
typedef enum curvealg_factor_method {
    CURVEALG_FACTOR_DEFAULT = 0,
    CURVEALG_FACTOR_CHEZE_LECERF, /* lifting and recombination */
    CURVEALG_FACTOR_FAC_KNAP      /* zero sums of enclosures, by lattice reduction */
} curvealg_factor_method;

typedef struct curvealg_factorization_options {
    uint64_t modulus;           /* a prime p: over F_p instead of Q */
    const curvealg_poly *field; /* irreducible; in f, its one variable then stands for a root of it */
    int absolute;               /* over the algebraic closure; not with `field` */
    curvealg_factor_method method;
} curvealg_factorization_options;

/* For f != 0 in any number of variables. A factor over Q has coprime integer coefficients, the first of them
 * positive; any other is monic. */
CURVEALG_API curvealg_status curvealg_factorization_compute(curvealg_ctx *ctx,
                                                            curvealg_factorization **factors,
                                                            const curvealg_poly *f,
                                                            const curvealg_factorization_options *options);

CURVEALG_API const curvealg_poly *curvealg_factorization_unit(const curvealg_factorization *factors);
CURVEALG_API size_t curvealg_factorization_count(const curvealg_factorization *factors);
CURVEALG_API const curvealg_poly *curvealg_factorization_at(const curvealg_factorization *factors,
                                                            size_t index);
CURVEALG_API size_t curvealg_factorization_multiplicity(const curvealg_factorization *factors, size_t index);

/* An absolute factor has one more variable, "a" unless f has that, and stands for all its conjugates: one for
 * each root of this monic irreducible polynomial. That is just "a" if the factor needs no extension. It is
 * NULL unless the factorization is absolute. */
CURVEALG_API const curvealg_poly *curvealg_factorization_field(const curvealg_factorization *factors,
                                                               size_t index);

/* All conjugates of an absolute factor over Q, as polynomials with one more variable, "I". Each complex
 * coefficient is within 2^-bits of the true one. */
CURVEALG_API curvealg_status curvealg_factorization_conjugates(curvealg_ctx *ctx,
                                                               curvealg_poly_list **conjugates,
                                                               const curvealg_factorization *factors,
                                                               size_t index, size_t bits);

/* The way back: the absolute factorization of f, which is irreducible over Q, from approximations of all its
 * count >= 2 absolute factors. Each is a polynomial in the variables of f and "I", and its complex
 * coefficients are within `tolerance` of those of some multiple of a factor. CURVEALG_UNDECIDED asks for a
 * smaller one. */
CURVEALG_API curvealg_status curvealg_factorization_of_conjugates(curvealg_ctx *ctx,
                                                                  curvealg_factorization **factors,
                                                                  const curvealg_poly *f, size_t count,
                                                                  const curvealg_poly *const *conjugates,
                                                                  mpq_srcptr tolerance);

/* Whether f != 0 is irreducible over the field that the options name: 1 or 0. A constant is not. */
CURVEALG_API curvealg_status curvealg_poly_is_irreducible(curvealg_ctx *ctx, int *answer,
                                                          const curvealg_poly *f,
                                                          const curvealg_factorization_options *options);

#endif /* CURVEALG_NO_FACTOR */

/* ---- Puiseux series, singular points and genus --------------------------------------------------------- */
#if !defined(CURVEALG_NO_PUISEUX) && !defined(CURVEALG_NO_FACTOR)

/* How the prime is chosen at which the structure of a curve over Q is found. See docs/puiseux.md. */
typedef enum curvealg_prime_choice {
    CURVEALG_PRIME_LAS_VEGAS = 0, /* at random, and proven good */
    CURVEALG_PRIME_MONTE_CARLO,   /* at random, and not checked: the result is marked unproven */
    CURVEALG_PRIME_DETERMINISTIC  /* the least that is proven good */
} curvealg_prime_choice;

typedef enum curvealg_where {
    CURVEALG_AT_CENTRE = 0,
    CURVEALG_AT_INFINITY,
    CURVEALG_AT_CRITICAL_POINTS /* the roots of the resultant of f and df/dy, and infinity */
} curvealg_where;

typedef struct curvealg_puiseux_options {
    curvealg_where where;
    const curvealg_poly *centre; /* a constant, or a polynomial that stands for its roots; default x = 0 */
    size_t order; /* y is right modulo (x - x0)^order, and at least until it differs from all other roots */
    uint64_t modulus;            /* at most one of these three; by default the series are exact over Q */
    size_t digits;               /* complex series, with coefficients to so many digits */
    uint64_t padic;              /* a prime p: the series over Q_p, with coefficients modulo p^precision */
    size_t precision;            /* default 20 */
    curvealg_prime_choice prime; /* for complex series and for trees */
} curvealg_puiseux_options;

/* A number of one of three kinds. What does not apply is NULL or 0. */
typedef struct curvealg_value {
    const curvealg_poly *exact; /* in the generator of a place's field */
    mpq_srcptr re, im, radius;  /* complex: at most radius from re + I im */
    long precision;             /* p-adic: re + O(p^precision); LONG_MAX if it is just re */
} curvealg_value;

/* x = x0 + scale T^e, or scale / T^e at infinity, and y = the sum of c_k T^k over k >= first. */
typedef struct curvealg_place {
    size_t e;
    size_t multiplicity;        /* of the factor of f on which it lies */
    const curvealg_poly *field; /* an exact place stands for one at each root of this; otherwise NULL */
    const curvealg_value *x0;   /* NULL at infinity */
    const curvealg_value *scale;
    long first, order; /* c_k is known for k < order */
} curvealg_place;

/* The roots y of f(x, y) = 0 as series, one for each place. Poles are included. */
typedef struct curvealg_puiseux curvealg_puiseux;

/* CURVEALG_NO_ANSWER if f does not involve y, or if the modulus is at most its degree in y. */
CURVEALG_API curvealg_status curvealg_puiseux_compute(curvealg_ctx *ctx, curvealg_puiseux **series,
                                                      const curvealg_poly *f,
                                                      const curvealg_puiseux_options *options);

CURVEALG_API size_t curvealg_puiseux_count(const curvealg_puiseux *series);
CURVEALG_API const curvealg_place *curvealg_puiseux_place(const curvealg_puiseux *series, size_t place);
CURVEALG_API const curvealg_value *curvealg_puiseux_term(const curvealg_puiseux *series, size_t place,
                                                         long k);
CURVEALG_API int curvealg_puiseux_proved(const curvealg_puiseux *series);

/* Over Q_p, the sum of e times the residue degree over the places that need an extension. Otherwise 0. */
CURVEALG_API size_t curvealg_puiseux_omitted(const curvealg_puiseux *series);

/* For a complex series: it converges for 0 < |T| < radius, which may be infinite. */
CURVEALG_API curvealg_status curvealg_puiseux_radius(curvealg_ctx *ctx, mpfr_ptr radius,
                                                     curvealg_puiseux *series, size_t place);

/* A disc that holds the whole sum y at T = t_re + I t_im, tail included. CURVEALG_UNDECIDED unless T is
 * within that radius. */
CURVEALG_API curvealg_status curvealg_puiseux_evaluate(curvealg_ctx *ctx, mpfr_ptr re, mpfr_ptr im,
                                                       mpfr_ptr radius, curvealg_puiseux *series,
                                                       size_t place, mpfr_srcptr t_re, mpfr_srcptr t_im);

/* Lines such as "x = 1 + T^2" and "y = T - 1/2*T^3 + O(T^4)". */
CURVEALG_API curvealg_status curvealg_puiseux_text(curvealg_ctx *ctx, char **text,
                                                   const curvealg_puiseux *series, size_t place);
CURVEALG_API curvealg_status curvealg_puiseux_json(curvealg_ctx *ctx, char **json,
                                                   const curvealg_puiseux *series,
                                                   const curvealg_json_options *options);

/* An SVG document with the support and the classical Newton polygon of the squarefree part of f, around the
 * first centre that the options name. */
CURVEALG_API curvealg_status curvealg_newton_polygon_svg(curvealg_ctx *ctx, char **svg,
                                                         const curvealg_poly *f,
                                                         const curvealg_puiseux_options *options,
                                                         const curvealg_svg_options *style);

/* Polygon trees: the structure of the series over the algebraic closure, without their coefficients. */
typedef struct curvealg_trees curvealg_trees;

typedef struct curvealg_monomial {
    long i, j; /* y^i x^j */
} curvealg_monomial;

/* A root of the polynomial of one edge of its parent's polygon. A leaf is a place. */
typedef struct curvealg_tree_node {
    size_t parent;       /* CURVEALG_NONE for the first node */
    size_t edge;         /* from the parent's vertex of this index to the next */
    size_t multiplicity; /* of the root; the degree in y for the first node */
    size_t e;            /* the ramification index so far */
    size_t vertices;
    const curvealg_monomial *polygon;
} curvealg_tree_node;

typedef struct curvealg_tree {
    const curvealg_poly *centre; /* irreducible, and each of its roots has this tree; NULL for infinity */
    uint64_t prime;              /* at which the tree was found */
    size_t nodes;
    const curvealg_tree_node *node; /* depth first, in an order that does not depend on the prime */
} curvealg_tree;

/* Of the options, only where, centre, modulus and prime apply. */
CURVEALG_API curvealg_status curvealg_trees_compute(curvealg_ctx *ctx, curvealg_trees **trees,
                                                    const curvealg_poly *f,
                                                    const curvealg_puiseux_options *options);
CURVEALG_API size_t curvealg_trees_count(const curvealg_trees *trees);
CURVEALG_API const curvealg_tree *curvealg_trees_at(const curvealg_trees *trees, size_t index);
CURVEALG_API int curvealg_trees_proved(const curvealg_trees *trees);

/* The geometric genus of each distinct absolute factor, rising. See docs/singularities.md. */
typedef struct curvealg_genera curvealg_genera;

typedef struct curvealg_genera_options {
    uint64_t modulus; /* a prime; CURVEALG_NO_ANSWER unless it is above a factor's degree in x or in y */
    curvealg_prime_choice prime;
} curvealg_genera_options;

CURVEALG_API curvealg_status curvealg_genera_compute(curvealg_ctx *ctx, curvealg_genera **genera,
                                                     const curvealg_poly *f,
                                                     const curvealg_genera_options *options);

CURVEALG_API size_t curvealg_genera_count(const curvealg_genera *genera);
CURVEALG_API size_t curvealg_genera_at(const curvealg_genera *genera, size_t index);
CURVEALG_API int curvealg_genera_proved(const curvealg_genera *genera);

/* The singular points of the complex projective curve, the affine ones first. Repeated factors count once. */
typedef struct curvealg_singularities curvealg_singularities;

typedef struct curvealg_singularities_options {
    size_t digits; /* of the coordinates; default 15 */
} curvealg_singularities_options;

typedef struct curvealg_branch {
    size_t length;
    const size_t *characteristic; /* its multiplicity, then its characteristic exponents: 2, 3 for a cusp */
} curvealg_branch;

typedef struct curvealg_singular_point {
    const curvealg_value *x, *y; /* at infinity the direction, which is (1, y) or (0, 1) */
    int at_infinity;
    int is_real;
    size_t multiplicity, delta, milnor, branches;
    const curvealg_branch *branch;
    const size_t *intersections; /* of branches a != b, at index a * branches + b */
} curvealg_singular_point;

CURVEALG_API curvealg_status curvealg_singularities_compute(curvealg_ctx *ctx,
                                                            curvealg_singularities **points,
                                                            const curvealg_poly *f,
                                                            const curvealg_singularities_options *options);

CURVEALG_API size_t curvealg_singularities_count(const curvealg_singularities *points);
CURVEALG_API const curvealg_singular_point *curvealg_singularities_at(const curvealg_singularities *points,
                                                                      size_t index);

/* A point's coordinates, as in "(0, 1.5 - 0.866*I)", or "(1 : 2 : 0)" at infinity. */
CURVEALG_API curvealg_status curvealg_singularities_text(curvealg_ctx *ctx, char **text,
                                                         const curvealg_singularities *points, size_t index);
CURVEALG_API curvealg_status curvealg_singularities_json(curvealg_ctx *ctx, char **json,
                                                         const curvealg_singularities *points,
                                                         const curvealg_json_options *options);
#endif /* CURVEALG_NO_PUISEUX */

/* ---- p-adic numbers ------------------------------------------------------------------------------------ */
#ifndef CURVEALG_NO_PADIC

/* An array of p-adic balls, centre + O(p^precision), for one prime below 2^64. It never changes. A number is
 * 1 x 1, and a polynomial or a series is a row of coefficients, constant first. Entries are indexed row by
 * row.
 *
 * A result holds the true result for every choice of points in the entries of the inputs, each chosen on its
 * own. If the inputs are too coarse to tell whether there is one, the status is CURVEALG_UNDECIDED. */
typedef struct curvealg_padic curvealg_padic;

/* The precision of an exact entry, and the valuation of an exact 0. Only integers times powers of p can be
 * exact: where exact input gives another number, such as 1/3 in Q_2, that gets 64 digits or more. */
#define CURVEALG_PADIC_EXACT LONG_MAX

/* From rows x cols values, with one precision for all, or `precisions` for each, where NULL means exact. */
CURVEALG_API curvealg_status curvealg_padic_from_long(curvealg_ctx *ctx, curvealg_padic **a, uint64_t p,
                                                      size_t rows, size_t cols, const long *values,
                                                      long precision);
CURVEALG_API curvealg_status curvealg_padic_from_mpq(curvealg_ctx *ctx, curvealg_padic **a, uint64_t p,
                                                     size_t rows, size_t cols, mpq_srcptr values,
                                                     const long *precisions);

/* The coefficients of f in one variable, up to its degree. Those that are 0 get the precision too. */
CURVEALG_API curvealg_status curvealg_padic_from_poly(curvealg_ctx *ctx, curvealg_padic **a,
                                                      const curvealg_poly *f, uint64_t p, long precision);

/* Reads "3 + 2*5 + O(5^4)", "[1/2, 3]", "[[1, 2], [3, 4]]" or "[1, 2; 3, 4]". An entry without an O() gets
 * `precision`. With an offset, it reads one array from there, and moves it past that and a comma. */
CURVEALG_API curvealg_status curvealg_padic_parse(curvealg_ctx *ctx, curvealg_padic **a, const char *text,
                                                  size_t *offset, uint64_t p, long precision);

typedef enum curvealg_padic_style {
    CURVEALG_PADIC_SERIES = 0, /* 3 + 2*5 + O(5^4) */
    CURVEALG_PADIC_COMPACT,    /* 13 + O(5^4) */
    CURVEALG_PADIC_JSON        /* {"values": [{"value": "13", "precision": 4}], "rows": 1, ...} */
} curvealg_padic_style;

CURVEALG_API curvealg_status curvealg_padic_text(curvealg_ctx *ctx, char **text, const curvealg_padic *a,
                                                 curvealg_padic_style style);

CURVEALG_API uint64_t curvealg_padic_prime(const curvealg_padic *a);
CURVEALG_API size_t curvealg_padic_rows(const curvealg_padic *a);
CURVEALG_API size_t curvealg_padic_cols(const curvealg_padic *a);

/* O(p^n) has the valuation n. An index out of range gives LONG_MIN. */
CURVEALG_API long curvealg_padic_precision(const curvealg_padic *a, size_t index);
CURVEALG_API long curvealg_padic_valuation(const curvealg_padic *a, size_t index);

/* Nonzero if the job that made a proved that its inputs determine no further digit of any entry. */
CURVEALG_API int curvealg_padic_is_optimal(const curvealg_padic *a);

CURVEALG_API curvealg_status curvealg_padic_centre(curvealg_ctx *ctx, mpq_ptr centre, const curvealg_padic *a,
                                                   size_t index);

/* For an entry of valuation v with d digits, the one fraction p^v m / n in it with 2 m^2 and 2 n^2 below p^d.
 * CURVEALG_NO_ANSWER if there is none. An exact entry gives itself, and O(p^n) gives 0. */
CURVEALG_API curvealg_status curvealg_padic_reconstruct(curvealg_ctx *ctx, mpq_ptr fraction,
                                                        const curvealg_padic *a, size_t index);

/* The rows x cols array of the entries at `indices`, such as a block. NULL means 0, 1, 2, ... */
CURVEALG_API curvealg_status curvealg_padic_select(curvealg_ctx *ctx, curvealg_padic **result,
                                                   const curvealg_padic *a, size_t rows, size_t cols,
                                                   const size_t *indices);

/* The rows of a, then those of b. */
CURVEALG_API curvealg_status curvealg_padic_stack(curvealg_ctx *ctx, curvealg_padic **result,
                                                  const curvealg_padic *a, const curvealg_padic *b);

/* The centres of a, with another precision. A higher one pads with zeros, and does not enclose a. */
CURVEALG_API curvealg_status curvealg_padic_with_precision(curvealg_ctx *ctx, curvealg_padic **result,
                                                           const curvealg_padic *a, long precision);

/* a + b, a - b, a * b or a / b, entry by entry. The shapes are the same, or one operand is a number. */
CURVEALG_API curvealg_status curvealg_padic_arithmetic(curvealg_ctx *ctx, curvealg_padic **result,
                                                       const curvealg_padic *a, char operation,
                                                       const curvealg_padic *b);

/* Of each entry, the root with the smaller first digit, or for p = 2 with the first digits 1, 0. */
CURVEALG_API curvealg_status curvealg_padic_sqrt(curvealg_ctx *ctx, curvealg_padic **root,
                                                 const curvealg_padic *a);

/* A row of disjoint balls, one for each distinct root of f in Q_p, with at least the given precision. */
CURVEALG_API curvealg_status curvealg_padic_roots_of_poly(curvealg_ctx *ctx, curvealg_padic **roots,
                                                          const curvealg_poly *f, uint64_t p, long precision);

/* Likewise for all the polynomials in f at once, with the digits that they share. */
CURVEALG_API curvealg_status curvealg_padic_poly_roots(curvealg_ctx *ctx, curvealg_padic **roots,
                                                       const curvealg_padic *f);

/* Matrices. All but the product need a square a. The solution is that of a x = b, for an invertible a. */
CURVEALG_API curvealg_status curvealg_padic_product(curvealg_ctx *ctx, curvealg_padic **product,
                                                    const curvealg_padic *a, const curvealg_padic *b);
CURVEALG_API curvealg_status curvealg_padic_det(curvealg_ctx *ctx, curvealg_padic **det,
                                                const curvealg_padic *a);
CURVEALG_API curvealg_status curvealg_padic_charpoly(curvealg_ctx *ctx, curvealg_padic **charpoly,
                                                     const curvealg_padic *a);
CURVEALG_API curvealg_status curvealg_padic_inverse(curvealg_ctx *ctx, curvealg_padic **inverse,
                                                    const curvealg_padic *a);
CURVEALG_API curvealg_status curvealg_padic_solve(curvealg_ctx *ctx, curvealg_padic **x,
                                                  const curvealg_padic *a, const curvealg_padic *b);

/* The diagonal of Smith's form, as an exact row of rising powers of p, then zeros. For each matrix in a, that
 * form is left a right for some points of left and right in GL(Z_p). Those two outputs may be NULL. */
CURVEALG_API curvealg_status curvealg_padic_smith(curvealg_ctx *ctx, curvealg_padic **diagonal,
                                                  curvealg_padic **left, curvealg_padic **right,
                                                  const curvealg_padic *a);

/* The nonzero rows of the reduced row echelon form. */
CURVEALG_API curvealg_status curvealg_padic_echelon(curvealg_ctx *ctx, curvealg_padic **echelon,
                                                    const curvealg_padic *a);

/* a = lower upper, with 1 on the diagonal of the first. The proper leading minors of a must be nonzero. */
CURVEALG_API curvealg_status curvealg_padic_lu(curvealg_ctx *ctx, curvealg_padic **lower,
                                               curvealg_padic **upper, const curvealg_padic *a);

/* A subspace is given by rows that span it. As a map, a matrix a sends the column x to a x. */
typedef enum curvealg_subspace_operation {
    CURVEALG_SUBSPACE_SPAN = 0,    /* of the rows of a; b is not used */
    CURVEALG_SUBSPACE_KERNEL,      /* of the map a; likewise */
    CURVEALG_SUBSPACE_IMAGE,       /* of the subspace b under the map a */
    CURVEALG_SUBSPACE_PREIMAGE,    /* likewise */
    CURVEALG_SUBSPACE_SUM,         /* of the subspaces a and b */
    CURVEALG_SUBSPACE_INTERSECTION /* likewise */
} curvealg_subspace_operation;

/* The rows of the result are a basis, which in some columns is the identity. Digits cannot show a dimension
 * other than the generic one. Unless `dimension` is NULL it asserts one, and the result holds if that does.
 */
CURVEALG_API curvealg_status curvealg_padic_subspace(curvealg_ctx *ctx, curvealg_padic **basis,
                                                     curvealg_subspace_operation operation,
                                                     const curvealg_padic *a, const curvealg_padic *b,
                                                     const size_t *dimension);

/* Polynomials. The values have the shape of the points. u f + v g = 1, with deg u < deg g and deg v < deg f.
 */
CURVEALG_API curvealg_status curvealg_padic_poly_mul(curvealg_ctx *ctx, curvealg_padic **product,
                                                     const curvealg_padic *f, const curvealg_padic *g);
CURVEALG_API curvealg_status curvealg_padic_poly_evaluate(curvealg_ctx *ctx, curvealg_padic **values,
                                                          const curvealg_padic *f,
                                                          const curvealg_padic *points);
CURVEALG_API curvealg_status curvealg_padic_poly_interpolate(curvealg_ctx *ctx, curvealg_padic **f,
                                                             const curvealg_padic *points,
                                                             const curvealg_padic *values);
CURVEALG_API curvealg_status curvealg_padic_poly_divrem(curvealg_ctx *ctx, curvealg_padic **quotient,
                                                        curvealg_padic **remainder, const curvealg_padic *f,
                                                        const curvealg_padic *g);
CURVEALG_API curvealg_status curvealg_padic_poly_bezout(curvealg_ctx *ctx, curvealg_padic **u,
                                                        curvealg_padic **v, const curvealg_padic *f,
                                                        const curvealg_padic *g);

/* f = factor cofactor, for the monic factor that Newton's iteration reaches from `start`, such as a factor
 * modulo p. It agrees with the inexact coefficients of `start` made monic, and is prime to its cofactor. */
CURVEALG_API curvealg_status curvealg_padic_poly_lift(curvealg_ctx *ctx, curvealg_padic **factor,
                                                      curvealg_padic **cofactor, const curvealg_padic *f,
                                                      const curvealg_padic *start);

/* The monic f of degree n whose roots have the n given sums of powers, from the first power on. */
CURVEALG_API curvealg_status curvealg_padic_poly_from_sums(curvealg_ctx *ctx, curvealg_padic **f,
                                                           const curvealg_padic *sums);

/* The monic polynomial whose roots are the products of a root of f and one of g, for integral roots. It has
 * the least precision of their coefficients, so with precision 1 this is the composed product over F_p. */
CURVEALG_API curvealg_status curvealg_padic_poly_composed_product(curvealg_ctx *ctx, curvealg_padic **product,
                                                                  const curvealg_padic *f,
                                                                  const curvealg_padic *g);

typedef struct curvealg_padic_ode_options {
    int squared; /* solve y'^2 = g h(y), where y'(0) is the root that curvealg_padic_sqrt gives */
} curvealg_padic_ode_options;

/* The first terms of the series with y' = g(t) h(y) and y(0) = 0, for h(0) != 0. If h / h(0) and y are
 * integral, the coefficient of t^k loses only log_p k digits; squared, that needs an odd p. */
CURVEALG_API curvealg_status curvealg_padic_ode(curvealg_ctx *ctx, curvealg_padic **y,
                                                const curvealg_padic *g, const curvealg_padic *h,
                                                size_t terms, const curvealg_padic_ode_options *options);

/* A lattice tracks the joint error of the values of a computation, so that errors which cancel cost no
 * digits. It holds the remainders too, so every digit is proven. A value is known by a number that is never
 * reused. An operation takes time quadratic in the count of values that have not been dropped. */
typedef struct curvealg_lattice curvealg_lattice;

typedef struct curvealg_lattice_options {
    long digits; /* that each value keeps: well above those of the inputs; default 128 */
    int record;  /* keep every step, for curvealg_lattice_demand */
} curvealg_lattice_options;

CURVEALG_API curvealg_status curvealg_lattice_new(curvealg_ctx *ctx, curvealg_lattice **lattice, uint64_t p,
                                                  const curvealg_lattice_options *options);

/* Enters one entry of a, with an error of its own. */
CURVEALG_API curvealg_status curvealg_lattice_input(curvealg_ctx *ctx, size_t *value,
                                                    curvealg_lattice *lattice, const curvealg_padic *a,
                                                    size_t index);

/* The operation is '+', '-', '*' or '/'. */
CURVEALG_API curvealg_status curvealg_lattice_arithmetic(curvealg_ctx *ctx, size_t *value,
                                                         curvealg_lattice *lattice, size_t a, char operation,
                                                         size_t b);

CURVEALG_API curvealg_status curvealg_lattice_drop(curvealg_ctx *ctx, curvealg_lattice *lattice,
                                                   size_t value);

/* A row with a ball for each of `count` values. */
CURVEALG_API curvealg_status curvealg_lattice_balls(curvealg_ctx *ctx, curvealg_padic **balls,
                                                    const curvealg_lattice *lattice, size_t count,
                                                    const size_t *values);

/* count + 1 exact rows: the true values are the first row plus a combination over Z_p of the others, which
 * are upper triangular. `diffused`, unless NULL, gets how many more digits that holds than the balls do. */
CURVEALG_API curvealg_status curvealg_lattice_joint(curvealg_ctx *ctx, curvealg_padic **joint, long *diffused,
                                                    const curvealg_lattice *lattice, size_t count,
                                                    const size_t *values);

/* After a pass at low precision: a precision for each of `count` inputs, no less than it had. Once all inputs
 * are known that well, they determine the output to the given precision. Dropped values may be named. */
CURVEALG_API curvealg_status curvealg_lattice_demand(curvealg_ctx *ctx, long *precisions,
                                                     const curvealg_lattice *lattice, size_t count,
                                                     const size_t *inputs, size_t output, long precision);

#endif /* CURVEALG_NO_PADIC */

/* ---- Ideals -------------------------------------------------------------------------------------------- */
#ifndef CURVEALG_NO_IDEAL

/* The reduced monic Groebner basis of an ideal over the rationals or a prime field. See docs/groebner.md. */
typedef struct curvealg_basis curvealg_basis;

typedef enum curvealg_order { CURVEALG_ORDER_GREVLEX = 0, CURVEALG_ORDER_LEX } curvealg_order;

/* How the rows of the matrices are chosen. An exact basis does not depend on it. */
typedef enum curvealg_groebner_method {
    CURVEALG_GROEBNER_DEFAULT = 0,
    CURVEALG_GROEBNER_F4,       /* critical pairs; exact input only */
    CURVEALG_GROEBNER_F5,       /* Matrix-F5; weak Matrix-F5 on inexact input */
    CURVEALG_GROEBNER_MACAULAY, /* weak Matrix-F5 with every row to choose from; inexact input only */
    CURVEALG_GROEBNER_TROPICAL  /* a tropical basis, and then FGLM; inexact input only */
} curvealg_groebner_method;

typedef struct curvealg_basis_options {
    const char *variables; /* greatest first, as in "x,y,z"; default: the generators', as they turn up */
    uint64_t modulus;      /* a prime; default: the rationals */
    curvealg_order order;
    size_t eliminate;  /* so many of the first variables are compared before the others, so that the members
                          without them are a basis of the part of the ideal without them */
    size_t max_degree; /* the basis of the homogenized generators is cut after this degree; default: never */
    curvealg_groebner_method method;
    int probable; /* allows Monte Carlo steps, and skips the proof over the rationals */
} curvealg_basis_options;

/* Any generators will do, zeros and repetitions too. */
CURVEALG_API curvealg_status curvealg_basis_compute(curvealg_ctx *ctx, curvealg_basis **basis, size_t count,
                                                    const curvealg_poly *const *generators,
                                                    const curvealg_basis_options *options);

/* The basis of the intersection of two ideals. */
CURVEALG_API curvealg_status curvealg_basis_of_intersection(
    curvealg_ctx *ctx, curvealg_basis **basis, size_t first_count, const curvealg_poly *const *first,
    size_t second_count, const curvealg_poly *const *second, const curvealg_basis_options *options);

/* A member, or its leading monomial. The members rise. Modulo p the coefficients are in [0, p). */
CURVEALG_API size_t curvealg_basis_count(const curvealg_basis *basis);
CURVEALG_API curvealg_status curvealg_basis_poly(curvealg_ctx *ctx, curvealg_poly **member,
                                                 const curvealg_basis *basis, size_t index);
CURVEALG_API curvealg_status curvealg_basis_lead(curvealg_ctx *ctx, curvealg_poly **lead,
                                                 const curvealg_basis *basis, size_t index);

/* What curvealg_poly_text gives for a member, several times faster: a basis can have millions of terms. */
CURVEALG_API curvealg_status curvealg_basis_poly_text(curvealg_ctx *ctx, char **text,
                                                      const curvealg_basis *basis, size_t index);

/* 0 if the option `probable` was set. */
CURVEALG_API int curvealg_basis_proved(const curvealg_basis *basis);

/* The normal form of f, and whether it is 0. These and the next refuse a basis that was cut at a degree. */
CURVEALG_API curvealg_status curvealg_basis_reduce(curvealg_ctx *ctx, curvealg_poly **remainder,
                                                   const curvealg_basis *basis, const curvealg_poly *f);
CURVEALG_API curvealg_status curvealg_basis_contains(curvealg_ctx *ctx, int *member,
                                                     const curvealg_basis *basis, const curvealg_poly *f);

/* The Hilbert series of the quotient, graded or filtered by degree, is numerator(t) / (1 - t)^dimension, and
 * the degree is numerator(1). The unit ideal has dimension -1 and numerator 0. Any output may be NULL. */
CURVEALG_API curvealg_status curvealg_basis_hilbert(curvealg_ctx *ctx, long *dimension, mpz_ptr degree,
                                                    curvealg_poly **numerator, const curvealg_basis *basis);

/* The solutions of polynomial equations. See docs/solving.md. */
typedef struct curvealg_solutions curvealg_solutions;

typedef struct curvealg_solutions_options {
    const char *variables; /* these four are as in curvealg_basis_options */
    uint64_t modulus;
    curvealg_groebner_method method;
    int probable;
} curvealg_solutions_options;

CURVEALG_API curvealg_status curvealg_solutions_compute(curvealg_ctx *ctx, curvealg_solutions **solutions,
                                                        size_t count, const curvealg_poly *const *equations,
                                                        const curvealg_solutions_options *options);

/* Over the algebraic closure. The dimension is -1 if there is no solution. In dimension 0 the degree counts
 * them with multiplicity. */
CURVEALG_API long curvealg_solutions_dimension(const curvealg_solutions *solutions);
CURVEALG_API mpz_srcptr curvealg_solutions_degree(const curvealg_solutions *solutions);
CURVEALG_API int curvealg_solutions_proved(const curvealg_solutions *solutions);

/* In dimension 0, the number of distinct solutions that are real or, modulo p, in F_p. Otherwise 0. */
CURVEALG_API size_t curvealg_solutions_count(const curvealg_solutions *solutions);

/* The dimension of the solution's local ring, which is 1 for a simple one. */
CURVEALG_API size_t curvealg_solutions_multiplicity(const curvealg_solutions *solutions, size_t index);

/* One coordinate of a real solution, as curvealg_real_bounds and curvealg_real_decimals give it, with the
 * scale max(1, |x|). The decimal boxes of distinct solutions are disjoint. */
CURVEALG_API curvealg_status curvealg_solutions_bounds(curvealg_ctx *ctx, mpfr_ptr lo, mpfr_ptr hi,
                                                       curvealg_solutions *solutions, size_t index,
                                                       size_t variable);
CURVEALG_API curvealg_status curvealg_solutions_decimals(curvealg_ctx *ctx, char **lo, char **hi,
                                                         curvealg_solutions *solutions, size_t index,
                                                         size_t variable, size_t digits);

/* The coordinates of a solution in F_p, or NULL. */
CURVEALG_API const uint64_t *curvealg_solutions_residues(const curvealg_solutions *solutions, size_t index);

/* Over the rationals in dimension 0; otherwise NULL. The complex solutions correspond one to one to the roots
 * t of the squarefree eliminant f. Their coordinates are numerator(t) / f'(t), and t is the value there of
 * the parameter, a linear form in the variables. */
CURVEALG_API const curvealg_poly *curvealg_solutions_eliminant(const curvealg_solutions *solutions);
CURVEALG_API const curvealg_poly *curvealg_solutions_numerator(const curvealg_solutions *solutions,
                                                               size_t variable);
CURVEALG_API const curvealg_poly *curvealg_solutions_parameter(const curvealg_solutions *solutions);

/* A reduced monic basis that holds for every input within given errors: its leading monomials are theirs, and
 * each of their coefficients lies in the term's ball. An absent monomial is exactly 0, in the input too.
 * Where the input does not determine this, the status is CURVEALG_UNDECIDED. See docs/inexact-bases.md. */
typedef struct curvealg_inexact_basis curvealg_inexact_basis;

typedef struct curvealg_inexact_basis_options {
    const char *variables; /* these four are as in curvealg_basis_options */
    curvealg_order order;
    size_t max_degree; /* for homogeneous generators only */
    curvealg_groebner_method method;
    int direct; /* skips the differential, which gives the best precision at several times the cost */

    /* For a tropical basis of homogeneous p-adic generators, a numerator for each variable. The term c x^u
     * leads when v(c) + w.u is least, and `order` breaks ties. */
    const long *weights;
    long weight_denominator; /* default 1 */

    size_t bits; /* the working precision of real intervals; default 256 */
} curvealg_inexact_basis_options;

/* Each coefficient of the generators is known modulo p^precision. With weights, 0 means that they are exact.
 */
CURVEALG_API curvealg_status curvealg_inexact_basis_of_padics(curvealg_ctx *ctx,
                                                              curvealg_inexact_basis **basis, size_t count,
                                                              const curvealg_poly *const *generators,
                                                              uint64_t p, long precision,
                                                              const curvealg_inexact_basis_options *options);

/* The same basis from more digits of the same generators. */
CURVEALG_API curvealg_status curvealg_inexact_basis_lift(curvealg_ctx *ctx, curvealg_inexact_basis **lifted,
                                                         const curvealg_inexact_basis *basis, size_t count,
                                                         const curvealg_poly *const *generators,
                                                         long precision);

/* Each coefficient of generator i is real, and within that of radii[i] of that of centres[i]. `radii` may be
 * NULL. */
CURVEALG_API curvealg_status curvealg_inexact_basis_of_intervals(
    curvealg_ctx *ctx, curvealg_inexact_basis **basis, size_t count, const curvealg_poly *const *centres,
    const curvealg_poly *const *radii, const curvealg_inexact_basis_options *options);

typedef struct curvealg_inexact_term {
    const uint32_t *exponents;
    mpq_srcptr centre;
    int exact;
    long precision;    /* p-adic: the coefficient is centre + O(p^precision) */
    mpq_srcptr radius; /* real: it is at most this far from the centre; NULL for a p-adic one */
} curvealg_inexact_term;

/* The members rise, and the first term of each is its leading one. */
CURVEALG_API size_t curvealg_inexact_basis_count(const curvealg_inexact_basis *basis);
CURVEALG_API size_t curvealg_inexact_basis_terms(const curvealg_inexact_basis *basis, size_t index);
CURVEALG_API const curvealg_inexact_term *curvealg_inexact_basis_term(const curvealg_inexact_basis *basis,
                                                                      size_t index, size_t term);
CURVEALG_API const curvealg_poly *curvealg_inexact_basis_centre(const curvealg_inexact_basis *basis,
                                                                size_t index);
CURVEALG_API const curvealg_poly *curvealg_inexact_basis_lead(const curvealg_inexact_basis *basis,
                                                              size_t index);

#endif /* CURVEALG_NO_IDEAL */

/* ---- Analytic systems and surfaces --------------------------------------------------------------------- */
#ifndef CURVEALG_NO_SURFACE

/* A list of real analytic formulas in the same variables. It never changes. See docs/analytic.md. */
typedef struct curvealg_formulas curvealg_formulas;

/* Reads formulas or equations separated by commas. They may divide, take any power, and use pi, exp, log,
 * sin, cos, tan, sinh, cosh, tanh and sqrt. `variables` is a list such as "x,y"; NULL means every other word
 * of the text, in natural order. */
CURVEALG_API curvealg_status curvealg_formulas_parse(curvealg_ctx *ctx, curvealg_formulas **formulas,
                                                     const char *text, const char *variables);

CURVEALG_API const char *curvealg_formulas_variable(const curvealg_formulas *formulas, size_t index);

/* The zeros of as many formulas as variables, in a closed box. Each is listed or lies in an undecided box. A
 * listed zero is proven to exist and to be regular, and is listed once. A point outside a formula's domain is
 * no zero. */
typedef struct curvealg_zeros curvealg_zeros;

typedef struct curvealg_zeros_options {
    const mpq_srcptr *exact_box; /* takes the place of `box` */
    size_t max_boxes;            /* to examine, after which the rest is undecided; default 500000 */
    size_t digits;               /* each coordinate is enclosed to within 10^-digits; default 15 */
} curvealg_zeros_options;

/* `box` has the least and then the greatest value of each variable in turn. */
CURVEALG_API curvealg_status curvealg_zeros_compute(curvealg_ctx *ctx, curvealg_zeros **zeros,
                                                    const curvealg_formulas *equations, const double *box,
                                                    const curvealg_zeros_options *options);

CURVEALG_API size_t curvealg_zeros_count(const curvealg_zeros *zeros);

/* One coordinate of a zero, rounded outwards. The decimal boxes of distinct zeros are disjoint. */
CURVEALG_API curvealg_status curvealg_zeros_bounds(curvealg_ctx *ctx, mpfr_ptr lo, mpfr_ptr hi,
                                                   const curvealg_zeros *zeros, size_t index,
                                                   size_t variable);
CURVEALG_API curvealg_status curvealg_zeros_decimals(curvealg_ctx *ctx, char **lo, char **hi,
                                                     const curvealg_zeros *zeros, size_t index,
                                                     size_t variable);

/* Whether a zero is on a face of the box, or within 10^-60 of one and perhaps outside. Others are inside. */
CURVEALG_API int curvealg_zeros_on_face(const curvealg_zeros *zeros, size_t index);

/* Each undecided box is laid out as `box` is. */
CURVEALG_API size_t curvealg_zeros_undecided_count(const curvealg_zeros *zeros);
CURVEALG_API const double *curvealg_zeros_undecided(const curvealg_zeros *zeros, size_t index);

/* The graph of the curves where a projected surface crosses itself, or of a projected space curve, within a
 * box. Input that is not generic gets CURVEALG_UNDECIDED. See docs/surfaces.md. */
typedef struct curvealg_locus curvealg_locus;

typedef struct curvealg_locus_options {
    const mpq_srcptr *exact_box; /* these two are as in curvealg_zeros_options */
    size_t max_boxes;
    double tolerance; /* of the polylines, in each coordinate; default: the longest side in space / 2000 */
    double *fault;    /* if not NULL, a refusal that names a box also writes it here, laid out as `box` is */
} curvealg_locus_options;

/* For two equations in four variables, projected along the last, whose range must hold all of the surface
 * over the rest of the box. */
CURVEALG_API curvealg_status curvealg_locus_of_surface(curvealg_ctx *ctx, curvealg_locus **locus,
                                                       const curvealg_formulas *equations, const double *box,
                                                       const curvealg_locus_options *options);

/* For two equations in three variables, projected along the last, z. One equation F stands for the apparent
 * contour F = dF/dz = 0. */
CURVEALG_API curvealg_status curvealg_locus_of_contour(curvealg_ctx *ctx, curvealg_locus **locus,
                                                       const curvealg_formulas *equations, const double *box,
                                                       const curvealg_locus_options *options);

typedef enum curvealg_locus_kind {
    CURVEALG_LOCUS_END = 0,      /* on a face of the box; degree 1 */
    CURVEALG_LOCUS_CROSS_CAP,    /* of a surface; degree 1 */
    CURVEALG_LOCUS_TRIPLE_POINT, /* of a surface; degree 6 */
    CURVEALG_LOCUS_NODE,         /* of a curve; degree 4 */
    CURVEALG_LOCUS_CUSP,         /* of a curve; degree 2 */
    CURVEALG_LOCUS_EDGE,         /* an arc from a vertex to a vertex, perhaps the same */
    CURVEALG_LOCUS_LOOP          /* a closed curve without a vertex */
} curvealg_locus_kind;

typedef struct curvealg_locus_vertex {
    curvealg_locus_kind kind;
    double lo[3], hi[3]; /* at most the tolerance apart, except that a node's z spans both branches */
} curvealg_locus_vertex;

typedef struct curvealg_locus_edge {
    curvealg_locus_kind kind;
    size_t from, to;      /* vertices; CURVEALG_NONE for a loop, whose last point is its first */
    size_t count;         /* of points, whose polyline and the arc run within the tolerance of each other */
    const double *points; /* x, y, z of each */
} curvealg_locus_edge;

/* How many there are of a kind. Indices run over all vertices, and over all edges with the loops. */
CURVEALG_API size_t curvealg_locus_count(const curvealg_locus *locus, curvealg_locus_kind kind);
CURVEALG_API const curvealg_locus_vertex *curvealg_locus_vertex_at(const curvealg_locus *locus, size_t index);
CURVEALG_API const curvealg_locus_edge *curvealg_locus_edge_at(const curvealg_locus *locus, size_t index);

typedef enum curvealg_view {
    CURVEALG_VIEW_DEFAULT = 0, /* oblique for a surface, and from above for a curve */
    CURVEALG_VIEW_OBLIQUE,
    CURVEALG_VIEW_XY,
    CURVEALG_VIEW_XZ,
    CURVEALG_VIEW_YZ
} curvealg_view;

/* As the command's --json, as a Wavefront OBJ file, and as a picture: cross-caps and cusps are red, triple
 * points and nodes black, ends white, and loops green. */
CURVEALG_API curvealg_status curvealg_locus_json(curvealg_ctx *ctx, char **json, const curvealg_locus *locus,
                                                 const curvealg_json_options *options);
CURVEALG_API curvealg_status curvealg_locus_obj(curvealg_ctx *ctx, char **obj, const curvealg_locus *locus);
CURVEALG_API curvealg_status curvealg_locus_svg(curvealg_ctx *ctx, char **svg, const curvealg_locus *locus,
                                                curvealg_view view, const curvealg_svg_options *options);

#endif /* CURVEALG_NO_SURFACE */

#ifdef __cplusplus
}
#endif

#endif /* CURVEALG_H */

#if defined(CURVEALG_IMPLEMENTATION) && !defined(CURVEALG_IMPL_H)
#include "curvealg_impl.h"
#endif
