/* The backend B[t] / (T) for a monic T, with its polynomials. CVA_B(name) pastes the prefix of B, which has
 * poly/modulus.inc. An element is a polynomial over B of lower degree than T, so CVA_T is CVA_B(poly).
 *
 * If T may be reducible, the ring is a product of extensions, and computing in it computes in all of them at
 * once. It then counts as inexact: dividing by a zero divisor answers "unknown".
 *
 * Under CVA_TUNED_PRODUCTS the includer defines mul and vec_mullow_tuned. */

typedef struct CVA_RING {
    CVA_B(ring) * base;
    const CVA_B(residues) * residues;
    long degree;
    bool irreducible;
    bool truncates; /* T = t^degree: the elements are series, and set_precision may lower the degree */
    CVA_T *work;    /* two elements */
    /* Row i has coefficient i of t^degree, t^(degree + 1), ... It is NULL where these would be long. */
    CVA_BASE *folds;
} CVA_RING;

/* r = 1 / a for a != 0, or false. The includer defines it. */
static bool CVA_R(invert)(CVA_RING *k, CVA_T *r, const CVA_T *a);

static void CVA_R(ring_set_folds)(CVA_RING *k) {
    long d = k->degree;
    CVA_T *power = k->work;
    k->folds = CVA_B(vec)(k->base, d * d);
    CVA_B(poly_set_si)(k->base, power, 1);
    for (long j = 0; j < d; j++) {
        CVA_B(poly_shift_up)(k->base, power, power, j == 0 ? d : 1);
        CVA_B(residue_reduce)(k->base, power, k->residues);
        CVA_B(poly_pad)(k->base, power, d);
        for (long i = 0; i < d; i++)
            CVA_B(set)(k->base, k->folds + i * d + j, power->coeffs + i);
    }
}

/* A ring in the current scope. It refers to `base`, and copies the modulus. */
static CVA_RING *CVA_R(ring_new)(CVA_B(ring) * base, const CVA_T *modulus, bool irreducible) {
    enum { FOLDS_UP_TO = 128 };
    CVA_RING *k = CVA_NEW(CVA_B(context)(base), CVA_RING, 1);
    k->base = base;
    k->residues = CVA_B(residues_new)(base, modulus);
    k->degree = modulus->len - 1;
    k->irreducible = irreducible;
    k->work = CVA_B(polys_new)(base, 2);
    k->truncates = CVA_B(poly_valuation)(base, modulus) == k->degree;
    bool rational = CVA_B(traits)(base).field && CVA_B(traits)(base).characteristic == 0;
    if (!rational && !k->truncates && k->degree <= FOLDS_UP_TO)
        CVA_R(ring_set_folds)(k);
    return k;
}

static inline const CVA_T *CVA_R(modulus)(const CVA_RING *k) {
    return k->residues->modulus;
}

static inline curvealg_ctx *CVA_R(context)(CVA_RING *k) {
    return CVA_B(context)(k->base);
}

static inline cva_traits CVA_R(traits)(CVA_RING *k) {
    cva_traits traits = CVA_B(traits)(k->base);
    traits.exact = traits.exact && k->irreducible;
    traits.degree *= k->degree;
    return traits;
}

/* r = the class of the polynomial with these coefficients, which lie outside r. */
static void CVA_R(set_vec)(CVA_RING *k, CVA_T *r, const CVA_BASE *coeffs, long len) {
    long d = k->degree;
    if (k->truncates || len <= d) {
        CVA_B(poly_set_vec)(k->base, r, coeffs, cva_min(len, d));
        return;
    }
    if (!k->folds || len > 2 * d) {
        CVA_B(poly_set_vec)(k->base, r, coeffs, len);
        CVA_B(residue_reduce)(k->base, r, k->residues);
        return;
    }
    CVA_B(poly_fit)(k->base, r, d);
    for (long i = 0; i < d; i++) {
        CVA_B(vec_dot)(k->base, r->coeffs + i, k->folds + i * d, coeffs + d, 1, len - d);
        CVA_B(add)(k->base, r->coeffs + i, r->coeffs + i, coeffs + i);
    }
    CVA_B(poly_normalize)(k->base, r, d);
}

/* r = the class of t. */
static void CVA_R(set_generator)(CVA_RING *k, CVA_T *r) {
    CVA_B(poly_set_variable)(k->base, r);
    CVA_B(residue_reduce)(k->base, r, k->residues);
}

static inline void CVA_R(init)(CVA_RING *k, CVA_T *x) {
    (void)k;
    x->len = 0;
}

static inline void CVA_R(clear)(curvealg_ctx *c, CVA_T *x) {
    CVA_B(polys_clear)(c, x, 1);
}

static inline void CVA_R(set)(CVA_RING *k, CVA_T *r, const CVA_T *a) {
    CVA_B(poly_set)(k->base, r, a);
}

static inline void CVA_R(set_si)(CVA_RING *k, CVA_T *r, long n) {
    CVA_B(poly_set_si)(k->base, r, n);
}

static void CVA_R(set_mpz)(CVA_RING *k, CVA_T *r, mpz_srcptr n) {
    CVA_B(poly_fit)(k->base, r, 1);
    CVA_B(set_mpz)(k->base, r->coeffs, n);
    CVA_B(poly_normalize)(k->base, r, 1);
}

static inline void CVA_R(add)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    CVA_B(poly_add)(k->base, r, a, b);
}

static inline void CVA_R(sub)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    CVA_B(poly_sub)(k->base, r, a, b);
}

static inline void CVA_R(neg)(CVA_RING *k, CVA_T *r, const CVA_T *a) {
    CVA_B(poly_neg)(k->base, r, a);
}

static void CVA_R(mul)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b);

static curvealg_truth CVA_R(div)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    if (b->len == 0)
        return CURVEALG_NO;
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    CVA_T *inverse = CVA_B(polys_new)(k->base, 1);
    CVA_B(poly_set_si)(k->base, inverse, 1);
    bool invertible = b->len == 1 ? CVA_B(inv)(k->base, inverse->coeffs, b->coeffs) == CURVEALG_YES
                                  : CVA_R(invert)(k, inverse, b);
    if (invertible)
        CVA_R(mul)(k, r, a, inverse);
    cva_leave(c, scope);
    return invertible ? CURVEALG_YES : CURVEALG_UNKNOWN;
}

static inline curvealg_truth CVA_R(is_zero)(CVA_RING *k, const CVA_T *a) {
    (void)k;
    return cva_truth(a->len == 0);
}

/* That of the largest coordinate. */
static double CVA_R(magnitude)(CVA_RING *k, const CVA_T *a) {
    double largest = CVA_B(magnitude)(k->base, CVA_B(poly_lead)(a));
    for (long i = 0; i < a->len - 1; i++)
        if (CVA_B(is_zero)(k->base, a->coeffs + i) == CURVEALG_NO)
            largest = fmax(largest, CVA_B(magnitude)(k->base, a->coeffs + i));
    return largest;
}

static inline long CVA_R(words)(CVA_RING *k, const CVA_T *a) {
    return 4 + k->degree * (a->len ? CVA_B(words)(k->base, CVA_B(poly_lead)(a)) : 1);
}

/* The most coordinates that count in one of the elements, and at least 1. */
static long CVA_R(vec_width)(CVA_RING *k, const CVA_T *a, long len) {
    long width = 1;
    for (long i = 0; i < len; i++)
        width = cva_max(width, a[i].len);
    return cva_min(width, k->degree);
}

/* The coordinates of a[i] from place i stride on, in the current scope. */
static CVA_BASE *CVA_R(vec_flatten)(CVA_RING *k, const CVA_T *a, long len, long stride) {
    CVA_BASE *flat = CVA_B(vec)(k->base, len * stride);
    for (long i = 0; i < len; i++)
        CVA_B(vec_set)(k->base, flat + i * stride, a[i].coeffs, cva_min(a[i].len, k->degree));
    return flat;
}

/* The matrices of the products by b[len - 1], ..., b[0], side by side, in the current scope. */
static CVA_BASE *CVA_R(vec_matrices)(CVA_RING *k, const CVA_T *b, long len) {
    long d = k->degree;
    CVA_BASE *matrices = CVA_B(vec)(k->base, (len * d + 2) * d), *window = matrices + len * d * d;
    for (long j = 0; j < len; j++) {
        const CVA_T *factor = b + len - 1 - j;
        CVA_B(vec_zero)(k->base, window, 2 * d);
        CVA_B(vec_set)(k->base, window + d, factor->coeffs, factor->len);
        for (long u = 0; u < d; u++) {
            CVA_BASE *column = window + d - u; /* the factor times t^u */
            if (u > 0) {
                CVA_B(neg)(k->base, column + d, column + d);
                CVA_B(vec_addmul)(k->base, column, CVA_R(modulus)(k)->coeffs, d, column + d);
            }
            for (long i = 0; i < d; i++)
                CVA_B(set)(k->base, matrices + (i * len + j) * d + u, column + i);
        }
    }
    return matrices;
}

/* Adds the first n coefficients of a b to r, which a may overlap, if b is short enough for this to pay. With
 * the matrices of b, each coordinate is one dot product, and nothing is left to reduce. */
static bool CVA_R(vec_addmul_by_matrices)(CVA_RING *k, CVA_T *r, const CVA_T *a, long a_len, const CVA_T *b,
                                          long b_len, long n) {
    enum { FROM_LENGTH = 4, LONGEST_ROW = 160 };
    long d = k->degree;
    if (!k->folds || a_len < FROM_LENGTH || b_len * d > LONGEST_ROW ||
        2 * cva_min(CVA_R(vec_width)(k, a, a_len), CVA_R(vec_width)(k, b, b_len)) <= d)
        return false;
    cva_mark scope = cva_enter(CVA_R(context)(k));
    const CVA_BASE *flat = CVA_R(vec_flatten)(k, a, a_len, d), *matrices = CVA_R(vec_matrices)(k, b, b_len);
    CVA_BASE *sum = CVA_B(vec)(k->base, 1);
    for (long i = 0; i < n; i++) {
        long first = cva_max(0, i - b_len + 1), terms = cva_min(i + 1, a_len) - first;
        const CVA_BASE *row = matrices + (b_len - 1 - i + first) * d;
        CVA_B(tick)(k->base, row, terms * d * d);
        CVA_B(poly_pad)(k->base, r + i, d);
        for (long j = 0; j < d; j++, row += b_len * d) {
            CVA_B(vec_dot)(k->base, sum, flat + first * d, row, 1, terms * d);
            CVA_B(add)(k->base, r[i].coeffs + j, r[i].coeffs + j, sum);
        }
        CVA_B(poly_normalize)(k->base, r + i, d);
    }
    cva_leave(CVA_R(context)(k), scope);
    return true;
}

static void CVA_R(vec_addmul)(CVA_RING *k, CVA_T *r, const CVA_T *a, long len, const CVA_T *s) {
#ifndef CVA_TUNED_PRODUCTS
    if (CVA_R(vec_addmul_by_matrices)(k, r, a, len, s, 1, len))
        return;
#endif
    for (long i = 0; i < len; i++) {
        CVA_R(mul)(k, k->work + 1, a + i, s);
        CVA_R(add)(k, r + i, r + i, k->work + 1);
    }
}

/* Reduces once. */
static void CVA_R(vec_dot)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b, long step, long len) {
    CVA_T *sum = k->work + 1;
    sum->len = 0;
    for (long i = 0; i < len; i++) {
        CVA_B(poly_mul)(k->base, k->work, a + i, b + i * step);
        CVA_B(poly_add)(k->base, sum, sum, k->work);
    }
    CVA_R(set_vec)(k, r, sum->coeffs, sum->len);
}

#define CVA_TUNED_ADDMUL
#define CVA_TUNED_DOT
#include "../ring/backend.inc"

static bool CVA_R(vec_mullow_tuned)(CVA_RING *k, CVA_T *r, const CVA_T *a, long a_len, const CVA_T *b,
                                    long b_len, long n);

#ifndef CVA_TUNED_PRODUCTS
static void CVA_R(mul)(CVA_RING *k, CVA_T *r, const CVA_T *a, const CVA_T *b) {
    long len = a->len && b->len ? cva_min(a->len + b->len - 1, k->truncates ? k->degree : LONG_MAX) : 0;
    CVA_B(poly_fit)(k->base, k->work, len);
    if (len > 0)
        CVA_B(vec_mullow)(k->base, k->work->coeffs, a->coeffs, a->len, b->coeffs, b->len, len);
    CVA_R(set_vec)(k, r, k->work->coeffs, len);
}

/* Kronecker's substitution: one product over B, and one reduction for each coefficient. */
static bool CVA_R(vec_mullow_tuned)(CVA_RING *k, CVA_T *r, const CVA_T *a, long a_len, const CVA_T *b,
                                    long b_len, long n) {
    CVA_R(vec_zero)(k, r, n);
    if (CVA_R(vec_addmul_by_matrices)(k, r, a, a_len, b, b_len, n))
        return true;
    if (b_len < 3)
        return false;
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    long a_width = CVA_R(vec_width)(k, a, a_len), b_width = CVA_R(vec_width)(k, b, b_len);
    long stride = a_width + b_width - 1;
    cva_limit_numbers(c, 2.0 * (double)(a_len + b_len) * (double)stride, 0);
    CVA_BASE *a_flat = CVA_R(vec_flatten)(k, a, a_len, stride), *product = CVA_B(vec)(k->base, n * stride);
    CVA_BASE *b_flat = a == b && a_len == b_len ? a_flat : CVA_R(vec_flatten)(k, b, b_len, stride);
    long a_end = (a_len - 1) * stride + a_width, b_end = (b_len - 1) * stride + b_width;
    CVA_B(vec_mullow)(k->base, product, a_flat, a_end, b_flat, b_end, n * stride);
    cva_tick(c, n * stride);
    for (long i = 0; i < n; i++)
        CVA_R(set_vec)(k, r + i, product + i * stride, stride);
    cva_leave(c, scope);
    return true;
}
#endif
#undef CVA_TUNED_PRODUCTS

#define CVA_TUNED_MUL
#include "../poly/over_ring.inc"
#include "../poly/from_z.inc"
