/* The arguments of the calls in calls.inc, which has a row for every public job.
 *
 * A row is first called without a context. That makes its inputs, which later calls get again. An argument
 * written in capitals can be spoiled: in its turn it is NULL, or out of its range. */
#ifndef TESTS_CALLS_H
#define TESTS_CALLS_H

#include "curvealg.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum input_scale { TINY, HIGH_DEGREE, LONG_NUMBERS } input_scale;

typedef enum output_kind { UNUSED, A_VALUE, AN_OBJECT, A_STRING, A_POLY, A_PADIC } output_kind;

typedef union output {
    void *pointer;
    size_t size;
    long integers[2];
    double real;
} output;

typedef struct call call;
typedef void *input_maker(call *t, const char *text);

enum { MOST_INPUTS = 8, MOST_OUTPUTS = 3 };

struct call {
    curvealg_ctx *owner; /* of the inputs */
    curvealg_ctx *ctx;   /* the first argument */
    input_scale scale;
    int turn, spoilable; /* the argument to spoil, from 1; and how many this call has had */

    struct {
        input_maker *make;
        const char *text;
        void *object;
    } inputs[MOST_INPUTS];

    /* Arrays of `count` numbers, once an argument needs them. */
    size_t count;
    long *longs;
    double *doubles;
    mpz_ptr integers;
    mpq_ptr fractions;
    mpfr_ptr intervals;

    output outputs[MOST_OUTPUTS];
    output_kind kinds[MOST_OUTPUTS];
    mpfr_t floats[MOST_OUTPUTS];
    mpq_t fraction;

    /* What the call's arguments point to. */
    const curvealg_poly *lists[2][16];
    mpfr_t point[2];
    double box[8];
    size_t indices[2];
    union {
        void *aligned;
        uint64_t words[32];
    } options[2];
};

/* ---- Sizes, and spoiling ---- */

#define BY_SCALE(tiny, high_degree, long_numbers)                                                            \
    (t->scale == TINY ? (tiny) : t->scale == HIGH_DEGREE ? (high_degree) : (long_numbers))

static inline bool spoiled(call *t) {
    return ++t->spoilable == t->turn;
}

static inline void *required(call *t, const void *pointer) {
    return spoiled(t) ? NULL : (void *)pointer;
}

static inline size_t index_argument(call *t, size_t index) {
    return spoiled(t) ? 100000 : spoiled(t) ? SIZE_MAX : index;
}

static inline size_t size_argument(call *t, size_t size) {
    return spoiled(t) ? SIZE_MAX : size;
}

static inline uint64_t prime_argument(call *t, uint64_t p) {
    return spoiled(t) ? 6 : spoiled(t) ? 1 : p;
}

static inline int choice_argument(call *t, int choice) {
    return spoiled(t) ? 99 : spoiled(t) ? -1 : choice;
}

static inline long precision_argument(call *t, long precision) {
    return spoiled(t) ? LONG_MIN : spoiled(t) ? LONG_MAX - 1 : precision;
}

/* Its bits are set, since -ffast-math may not keep a NaN that is computed. */
static inline double real_argument(call *t, double x) {
    if (spoiled(t))
        memset(&x, 0xFF, sizeof x);
    return x;
}

#define STRING(text) ((const char *)required(t, text))
#define INDEX(i) index_argument(t, i)
#define SIZE(n) size_argument(t, n)
#define PRIME(p) prime_argument(t, p)
#define CHOICE(type, value) ((type)choice_argument(t, value))
#define REAL(x) real_argument(t, x)

/* The p-adic inputs have this prime and precision. */
#define THE_PRIME BY_SCALE(5, 1000003, 1000033)
#define THE_PRECISION BY_SCALE(9, 20, 30000)
#define PRECISION precision_argument(t, THE_PRECISION)
#define DIGITS SIZE(BY_SCALE(40, 3000, 1000000))

/* ---- Outputs ---- */

static inline void *output_argument(call *t, int i, output_kind kind) {
    t->kinds[i] = kind;
    return t->outputs + i;
}

#define OPTIONAL(type, i, kind) ((type *)output_argument(t, i, kind))
#define OUTPUT(type, i, kind) ((type *)required(t, output_argument(t, i, kind)))
#define NEW(type) OUTPUT(curvealg_##type *, 0, AN_OBJECT)
#define NEW_TEXT(i) OUTPUT(char *, i, A_STRING)
#define NEW_POLY OUTPUT(curvealg_poly *, 0, A_POLY)
#define NEW_PADIC(i) OUTPUT(curvealg_padic *, i, A_PADIC)
#define VALUE(type, i) OUTPUT(type, i, A_VALUE)
#define FLOAT(i) ((mpfr_ptr)required(t, t->floats[i]))
#define FRACTION ((mpq_ptr)required(t, t->fraction))

/* Outputs start with values that no job gives. */
static inline void call_reset_outputs(call *t) {
    memset(t->outputs, 0x5A, sizeof t->outputs);
    mpq_set_si(t->fraction, -77, 13);
    for (int i = 0; i < MOST_OUTPUTS; i++)
        mpfr_set_si(t->floats[i], -77, MPFR_RNDN);
}

static inline bool call_outputs_untouched(const call *t) {
    const unsigned char *bytes = (const unsigned char *)t->outputs;
    bool untouched = mpq_cmp_si(t->fraction, -77, 13) == 0;
    for (size_t i = 0; i < sizeof t->outputs; i++)
        untouched = untouched && bytes[i] == 0x5A;
    for (int i = 0; i < MOST_OUTPUTS; i++)
        untouched = untouched && mpfr_number_p(t->floats[i]) && mpfr_cmp_si(t->floats[i], -77) == 0;
    return untouched;
}

/* ---- Arrays ---- */

static inline call *with_arrays(call *t) {
    if (t->count > 0)
        return t;
    size_t n = t->count = BY_SCALE(4, 1000000, 100);
    t->longs = (long *)malloc(n * sizeof(long));
    t->doubles = (double *)malloc(n * sizeof(double));
    t->integers = (mpz_ptr)malloc(n * sizeof(mpz_t));
    t->fractions = (mpq_ptr)malloc(n * sizeof(mpq_t));
    t->intervals = (mpfr_ptr)malloc(2 * n * sizeof(mpfr_t));
    for (size_t i = 0; i < n; i++) {
        t->longs[i] = (long)((i * 2654435761U + 12345) % 1999) + 1;
        t->doubles[i] = (double)t->longs[i] / 8;
        mpz_init(t->integers + i);
        mpz_ui_pow_ui(t->integers + i, (unsigned long)t->longs[i], BY_SCALE(1, 2, 50000));
        mpq_init(t->fractions + i);
        mpq_set_z(t->fractions + i, t->integers + i);
        mpq_div_2exp(t->fractions + i, t->fractions + i, i % 3);
        for (size_t end = 0; end < 2; end++) {
            mpfr_init2(t->intervals + 2 * i + end, BY_SCALE(64, 53, 200000));
            mpfr_sqrt_ui(t->intervals + 2 * i + end, (unsigned long)t->longs[i], end ? MPFR_RNDU : MPFR_RNDD);
        }
    }
    return t;
}

static inline const double *doubles_argument(call *t) {
    with_arrays(t)->doubles[1] = real_argument(t, 0.375);
    return (const double *)required(t, t->doubles);
}

/* Each variable runs from -1.5 to 2. */
static inline const double *box_argument(call *t) {
    for (int i = 0; i < 8; i++)
        t->box[i] = i % 2 ? 2 : -1.5;
    t->box[1] = spoiled(t) ? -3 : real_argument(t, 2);
    return (const double *)required(t, t->box);
}

static inline const size_t *indices_argument(call *t, size_t first, size_t second) {
    t->indices[0] = first;
    t->indices[1] = index_argument(t, second);
    return t->indices;
}

static inline mpfr_srcptr point_argument(call *t, int part) {
    mpfr_set_d(t->point[part], 0.001, MPFR_RNDN);
    if (spoiled(t))
        mpfr_set_nan(t->point[part]);
    return (mpfr_srcptr)required(t, t->point[part]);
}

#define POINT(part) point_argument(t, part)
#define COUNT (with_arrays(t)->count)
#define LONGS ((const long *)required(t, with_arrays(t)->longs))
#define DOUBLES doubles_argument(t)
#define INTEGERS ((mpz_srcptr)required(t, with_arrays(t)->integers))
#define FRACTIONS ((mpq_srcptr)required(t, with_arrays(t)->fractions))
#define INTERVALS ((mpfr_srcptr)required(t, with_arrays(t)->intervals))
#define BOX box_argument(t)

/* ---- Inputs that other jobs make ---- */

static inline void *input(call *t, input_maker *make, const char *text) {
    int i = 0;
    while (t->inputs[i].make && (t->inputs[i].make != make || strcmp(t->inputs[i].text, text) != 0))
        i++;
    if (!t->inputs[i].make) {
        t->inputs[i].make = make;
        t->inputs[i].text = text;
        t->inputs[i].object = make(t, text);
    }
    return t->inputs[i].object;
}

static inline void prepared(call *t, curvealg_status status) {
    if (status != CURVEALG_OK) {
        printf("an input could not be made: %s\n", curvealg_message(t->owner));
        exit(1);
    }
}

/* Defines make_<name>, which sets `made` from `text` by a job with the given arguments. */
#define MAKER(name, type, job, ...)                                                                          \
    static inline void *make_##name(call *t, const char *text) {                                             \
        curvealg_##type *made = NULL;                                                                        \
        prepared(t, curvealg_##job(t->owner, &made, __VA_ARGS__));                                           \
        return made;                                                                                         \
    }

#define MADE(type, name, text) ((curvealg_##type *)input(t, make_##name, text))
#define GIVEN(type, text) ((curvealg_##type *)required(t, MADE(type, type, text)))
#define THE_POLY MADE(poly, poly, text)
#define THE_LIST MADE(poly_list, poly_list, text)
#define THE_SYSTEM curvealg_poly_list_count(THE_LIST), curvealg_poly_list_items(THE_LIST)

MAKER(poly, poly, poly_parse, text, NULL)
MAKER(poly_list, poly_list, poly_list_parse, text, NULL)
MAKER(real_roots, real_roots, real_roots_compute, THE_POLY, NULL)
MAKER(complex_roots, complex_roots, complex_roots_compute, THE_POLY, NULL)
MAKER(linear_factors, linear_factors, linear_factors_compute, THE_POLY, NULL)
MAKER(topology, topology, topology_compute, THE_POLY, NULL)
MAKER(picture, picture, picture_compute, MADE(topology, topology, text), NULL)
MAKER(intersection, intersection, intersection_compute, curvealg_poly_list_items(THE_LIST)[0],
      curvealg_poly_list_items(THE_LIST)[1], NULL)
MAKER(monodromy, monodromy, monodromy_compute, THE_POLY, NULL)
MAKER(singularities, singularities, singularities_compute, THE_POLY, NULL)
MAKER(basis, basis, basis_compute, THE_SYSTEM, NULL)
MAKER(solutions, solutions, solutions_compute, THE_SYSTEM, NULL)
MAKER(inexact_basis, inexact_basis, inexact_basis_of_padics, THE_SYSTEM, THE_PRIME, 8, NULL)
MAKER(formulas, formulas, formulas_parse, text, NULL)

static const double CORNERS[] = {-1.5, 2, -1.5, 2, -1.5, 2, -1.5, 2}, VERTICES[] = {3, 1, -3, 0.5, 0.25, -4};

MAKER(zeros, zeros, zeros_compute, MADE(formulas, formulas, text), CORNERS, NULL)
MAKER(locus, locus, locus_of_contour, MADE(formulas, formulas, text), CORNERS, NULL)
MAKER(path, path, path_from_double, strlen(text), VERTICES) /* a vertex for each letter */
MAKER(continuation, continuation, continuation_compute, THE_POLY, MADE(path, path, "abc"), NULL)

static inline void *make_factorization(call *t, const char *text) {
    curvealg_factorization_options absolute = {0, NULL, 1, CURVEALG_FACTOR_DEFAULT};
    curvealg_factorization *made = NULL;
    prepared(t, curvealg_factorization_compute(t->owner, &made, THE_POLY, &absolute));
    return made;
}

MAKER(conjugates, poly_list, factorization_conjugates, MADE(factorization, factorization, text), 0, 400)

static inline void *make_puiseux(call *t, const char *text) {
    curvealg_puiseux_options numeric;
    memset(&numeric, 0, sizeof numeric);
    numeric.digits = BY_SCALE(10, 15, 10000);
    numeric.order = BY_SCALE(3, 100, 10);
    curvealg_puiseux *made = NULL;
    prepared(t, curvealg_puiseux_compute(t->owner, &made, THE_POLY, &numeric));
    return made;
}

static inline void *make_expansion(call *t, const char *text) {
    char *made = NULL;
    prepared(t, curvealg_poly_text(t->owner, &made, THE_POLY, NULL));
    return made;
}

/* At a larger scale the text gives only the shape: a square matrix, or a row so many times longer. */
static inline void *make_padic(call *t, const char *text) {
    curvealg_padic *made = NULL;
    prepared(t, curvealg_padic_parse(t->owner, &made, text, NULL, 5, 9));
    if (t->scale == TINY)
        return made;
    size_t rows = curvealg_padic_rows(made) > 1 ? BY_SCALE(0, 400, 12) : 1;
    size_t given = curvealg_padic_cols(made),
           cols = rows > 1 ? rows : given * BY_SCALE(0, given > 1 ? 4000 : 300, 6);
    long *values = (long *)malloc(rows * cols * sizeof(long));
    uint64_t state = strlen(text);
    for (size_t i = 0; i < rows * cols; i++) {
        state = state * UINT64_C(6364136223846793005) + 1;
        values[i] = (long)(state >> 34);
    }
    prepared(t, curvealg_padic_from_long(t->owner, &made, THE_PRIME, rows, cols, values, THE_PRECISION));
    free(values);
    return made;
}

#define THE_PADIC MADE(padic, padic, text)

MAKER(squares, padic, padic_arithmetic, THE_PADIC, '*', THE_PADIC)
MAKER(multiple, padic, padic_poly_mul, THE_PADIC, MADE(padic, padic, "[1, 0, 1, 1]"))

/* The even values are the entries, and the odd ones are products of them. */
static inline void *make_lattice(call *t, const char *text) {
    curvealg_lattice_options recording = {2L * THE_PRECISION, 1};
    curvealg_lattice *made = NULL;
    size_t entry = 0, product = 0;
    prepared(t, curvealg_lattice_new(t->owner, &made, THE_PRIME, &recording));
    for (size_t i = 0; i < BY_SCALE(2U, 200U, 4U); i++) {
        prepared(t, curvealg_lattice_input(t->owner, &entry, made, THE_PADIC, i));
        prepared(t, curvealg_lattice_arithmetic(t->owner, &product, made, product, '*', entry));
    }
    return made;
}

/* A list's count and items, one of which may be NULL. */
static inline const curvealg_poly *const *items_argument(call *t, int slot, const curvealg_poly_list *list) {
    for (size_t i = 0; i < curvealg_poly_list_count(list); i++)
        t->lists[slot][i] = (const curvealg_poly *)required(t, curvealg_poly_list_items(list)[i]);
    return (const curvealg_poly *const *)required(t, t->lists[slot]);
}

#define ITEMS(slot, list) curvealg_poly_list_count(list), items_argument(t, slot, list)
#define SYSTEM(slot, text) ITEMS(slot, MADE(poly_list, poly_list, text))
#define POLY(text) GIVEN(poly, text)
#define PADIC(text) GIVEN(padic, text)
#define NUMBER(text) ((mpq_srcptr)required(t, curvealg_poly_coefficient(MADE(poly, poly, text), 0)))
#define ROOT(text, i)                                                                                        \
    ((curvealg_real *)required(t, curvealg_real_roots_at(MADE(real_roots, real_roots, text), i)))

/* ---- Calls ---- */

typedef struct call_row {
    const char *job, *variant;
    curvealg_status (*run)(call *t);
} call_row;

static inline curvealg_status call_run(call *t, const call_row *row, curvealg_ctx *ctx, int turn) {
    t->ctx = ctx;
    t->turn = turn;
    t->spoilable = 0;
    call_reset_outputs(t);
    return row->run(t);
}

/* Makes the row's inputs on a context. Returns the status of its call without one. */
static inline curvealg_status call_init(call *t, const call_row *row, curvealg_ctx *owner,
                                        input_scale scale) {
    memset(t, 0, sizeof *t);
    t->owner = owner;
    t->scale = scale;
    mpq_init(t->fraction);
    mpfr_inits2(53, t->point[0], t->point[1], (mpfr_ptr)NULL);
    for (int i = 0; i < MOST_OUTPUTS; i++)
        mpfr_init2(t->floats[i], BY_SCALE(200, 10000, 3000000));
    return call_run(t, row, NULL, 0);
}

/* Frees the context too. */
static inline void call_clear(call *t) {
    for (size_t i = 0; i < t->count; i++) {
        mpz_clear(t->integers + i);
        mpq_clear(t->fractions + i);
        mpfr_clears(t->intervals + 2 * i, t->intervals + 2 * i + 1, (mpfr_ptr)NULL);
    }
    free(t->longs);
    free(t->doubles);
    free(t->integers);
    free(t->fractions);
    free(t->intervals);
    mpq_clear(t->fraction);
    mpfr_clears(t->point[0], t->point[1], (mpfr_ptr)NULL);
    for (int i = 0; i < MOST_OUTPUTS; i++)
        mpfr_clear(t->floats[i]);
    curvealg_ctx_free(t->owner);
}

#endif
