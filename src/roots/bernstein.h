/* The real roots of a polynomial of low degree, in 128-bit fixed point. It gives up where that is too little.
 *
 * Under x = 2^e u / (1 - u), the numbers a_i 2^(e i) / C(n, i) are the Bernstein coefficients on 0 < u < 1 of
 * a positive multiple of f. However that range is subdivided, their sign changes bound the number of positive
 * roots, counted with multiplicity. For each change, doubles guess a root, and two signs prove it. So if
 * those intervals are disjoint, they hold all the roots, and each is simple. */
#ifndef CVA_ROOTS_BERNSTEIN_H
#define CVA_ROOTS_BERNSTEIN_H

#include "real.h"
#include "wide.h"
#include "zoom.h"

enum {
    CVA_BERNSTEIN_DEPTH = 112, /* cuts; it keeps the doubles in range */
    CVA_BERNSTEIN_SKEWS = 3    /* the points at which a span may be cut: 1/2, 1/4 and 1/8 */
};

/* The polynomial on a span of a half-line. */
typedef struct cva_bezier {
    cva_wide *coeffs;
    double ends[2][2]; /* about u and 1 - u, at each end */
    long depth;
    int first_sign; /* if not 0, it stands for the sign of coeffs[0], at an origin that may be a root */
} cva_bezier;

/* A root lies strictly between side lo 2^exp and side hi 2^exp. */
typedef struct cva_bracket {
    uint64_t lo, hi;
    long exp;
    int side, inner_sign; /* of the polynomial at the end nearer to 0 */
} cva_bracket;

typedef struct cva_bernstein {
    const cva_terms *f;
    long degree, exp;
    int side; /* of the half-line */
    uint32_t binomials[CVA_WIDE_DEGREE + 1];
    cva_wide *work;
    cva_bezier *spans; /* a stack, with the one nearest to 0 on top */
    long capacity;
    cva_bracket *brackets; /* of the half-line, rising in size */
    long found;
} cva_bernstein;

/* The coefficients start off by less than 3, and each of the n rounds of a cut adds less than 1. */
static inline uint64_t cva_bezier_error(const cva_bernstein *s, const cva_bezier *span) {
    return (uint64_t)(3 + span->depth * s->degree);
}

static inline int cva_bezier_first_sign(const cva_bernstein *s, const cva_bezier *span) {
    return span->first_sign ? span->first_sign : cva_wide_sign(span->coeffs[0], cva_bezier_error(s, span));
}

/* The number of sign changes, or 2 if there may be more than one. */
static int cva_bezier_changes(const cva_bernstein *s, const cva_bezier *span) {
    int changes = 0, previous = cva_bezier_first_sign(s, span);
    for (long i = 1; i <= s->degree && changes < 2; i++) {
        int sign = cva_wide_sign(span->coeffs[i], cva_bezier_error(s, span));
        changes = sign * previous == 0 ? 2 : changes + (sign != previous);
        previous = sign;
    }
    return changes;
}

/* De Casteljau's algorithm at 2^-skew: `outer` becomes the part beyond that point. */
static inline void cva_casteljau(cva_wide *inner, cva_wide *outer, long degree, int skew) {
    inner[0] = outer[0];
    for (long round = 1; round <= degree; round++) {
        for (long i = 0; i <= degree - round; i++) {
            cva_wide mean = cva_wide_mean(outer[i], outer[i + 1]);
            for (int j = 1; j < skew; j++)
                mean = cva_wide_mean(outer[i], mean);
            outer[i] = mean;
        }
        inner[round] = outer[0];
    }
}

/* Cuts a span at a point of known sign, and puts its inner part above it. Returns false if there is none. */
static bool cva_bezier_cut(const cva_bernstein *s, cva_bezier *span) {
    cva_bezier *inner = span + 1;
    size_t bytes = (size_t)(s->degree + 1) * sizeof(cva_wide);
    int skew = 1;
    inner->depth = ++span->depth;
    memcpy(s->work, span->coeffs, bytes);
    cva_casteljau(inner->coeffs, span->coeffs, s->degree, 1);
    while (cva_wide_sign(span->coeffs[0], cva_bezier_error(s, span)) == 0) {
        if (++skew > CVA_BERNSTEIN_SKEWS)
            return false;
        memcpy(span->coeffs, s->work, bytes);
        cva_casteljau(inner->coeffs, span->coeffs, s->degree, skew);
    }
    double share = 1.0 / (1 << skew);
    for (int i = 0; i < 2; i++) {
        inner->ends[0][i] = span->ends[0][i];
        inner->ends[1][i] = span->ends[0][i] = (1 - share) * span->ends[0][i] + share * span->ends[1][i];
    }
    inner->first_sign = span->first_sign;
    span->first_sign = 0;
    return true;
}

/* About |x| / 2^e, for the root in a span with one sign change. As a polynomial in the ratio of the distances
 * to the ends it has one change too, so its root is well conditioned however close the others are. */
static double cva_bezier_guess(const cva_bernstein *s, const cva_bezier *span) {
    double g[CVA_WIDE_DEGREE + 1], middle = 0, slope = 0;
    long first = span->first_sign != 0, len = s->degree + 1 - first;
    for (long i = 0; i < len; i++) {
        g[i] = cva_wide_estimate(span->coeffs[first + i]) * s->binomials[first + i];
        middle += g[i];
    }
    int nearer = (middle > 0) == (g[0] > 0); /* the end, from which the ratio is at most 1 */
    for (long i = 0; nearer && i < len / 2; i++) {
        double t = g[i];
        g[i] = g[len - 1 - i];
        g[len - 1 - i] = t;
    }
    double ratio = fmax(cva_double_root(g, len, g[0] > 0 ? 1 : -1, &slope), 1e-60);
    const double *from = span->ends[nearer], *to = span->ends[!nearer];
    return (from[0] + ratio * to[0]) / (from[1] + ratio * to[1]);
}

/* Whether a's outer end is below b's inner one. */
static bool cva_bracket_precedes(const cva_bracket *a, const cva_bracket *b) {
    return a->exp <= b->exp && (b->exp - a->exp >= 64 || a->hi >> (b->exp - a->exp) < b->lo);
}

/* Proves a sign change near the guess, beyond those found so far, or returns false. */
static bool cva_bernstein_enclose(cva_bernstein *s, double guess) {
    int exp = 0;
    long len = s->degree + 1;
    uint64_t t = (uint64_t)(int64_t)(frexp(guess * 1.01, &exp) / 1.01 * 9223372036854775808.0) * 2;
    cva_wide_load(s->work, s->f, s->side, s->exp + exp);
    for (uint64_t radius = 2; radius >> 48 == 0; radius <<= 6) { /* t stays within 0.49 and 0.995 */
        t = cva_wide_newton(s->work, len, t);
        cva_bracket bracket = {t - radius, t + radius, s->exp + exp - 64, s->side,
                               cva_wide_sign_at(s->work, len, t - radius)};
        if (bracket.lo >= bracket.hi || bracket.inner_sign * cva_wide_sign_at(s->work, len, bracket.hi) >= 0)
            continue;
        cva_bracket *last = s->brackets + s->found++;
        *last = bracket;
        return s->found == 1 || last[-1].side != s->side || cva_bracket_precedes(last - 1, last);
    }
    return false;
}

/* Appends a bracket for each sign change on the half-line, rising in size. */
static bool cva_bernstein_half_line(cva_bernstein *s, const cva_wide *coeffs, int first_sign) {
    cva_bezier *span = s->spans;
    for (long i = 0; i <= s->degree; i++)
        span->coeffs[i] = cva_wide_negated_if(coeffs[i], s->side < 0 && i % 2 != 0);
    span->ends[0][0] = span->ends[1][1] = 0;
    span->ends[0][1] = span->ends[1][0] = 1;
    span->depth = 0;
    span->first_sign = first_sign * s->side;
    for (long count = 1; count > 0;) {
        span = s->spans + count - 1;
        int changes = cva_bezier_changes(s, span);
        if (changes == 1 && (s->found == s->degree || !cva_bernstein_enclose(s, cva_bezier_guess(s, span))))
            return false;
        if (changes < 2) {
            count--;
            continue;
        }
        if (count == s->capacity || span->depth == CVA_BERNSTEIN_DEPTH || !cva_bezier_cut(s, span))
            return false;
        if (cva_bezier_changes(s, span) > 0) {
            count++;
        } else { /* so that the way down to a cluster does not fill the stack */
            cva_bezier spent = span[0];
            span[0] = span[1];
            span[1] = spent;
        }
    }
    return true;
}

/* The root that an open constant term stands for. Whatever that term is, its sign differs from the one given
 * to it on at most one half-line, so the bound on the roots grows by one. */
static bool cva_bernstein_add_origin(curvealg_ctx *c, const cva_bernstein *s, cva_list *roots, cva_terms *f) {
    curvealg_real *x = cva_reals_push(c, roots, f);
    x->sign_below = -mpz_sgn(f->coeffs + 1);
    if (cva_mag_is_zero(cva_terms_upper(f, 0)))
        return true;
    long reach = cva_terms_upper(f, 0).exp - cva_terms_lower(f, 1).exp + 10;
    cva_dyadic_set_si(&x->lo, -1, reach);
    cva_dyadic_set_si(&x->hi, 1, reach);
    for (int side = -1; side <= 1; side += 2) {
        cva_wide_load(s->work, f, side, reach + 1);
        if (cva_wide_sign_at(s->work, f->count, (uint64_t)1 << 63) != -side * x->sign_below)
            return false;
    }
    for (const cva_bracket *bracket = s->brackets; bracket < s->brackets + s->found; bracket++)
        if (reach >= bracket->exp + cva_bit_length(bracket->lo) - 1)
            return false;
    return true;
}

static void cva_bracket_publish(curvealg_ctx *c, cva_list *roots, cva_terms *f, const cva_bracket *bracket) {
    curvealg_real *x = cva_reals_push(c, roots, f);
    for (int outer = 0; outer < 2; outer++) {
        cva_dyadic *end = outer == (bracket->side > 0) ? &x->hi : &x->lo;
        cva_mpz_set_u64(&end->man, outer ? bracket->hi : bracket->lo);
        if (bracket->side < 0)
            mpz_neg(&end->man, &end->man);
        cva_dyadic_set_mpz(end, &end->man, bracket->exp);
    }
    x->sign_below = bracket->side * bracket->inner_sign;
    if (cva_bit_length(bracket->lo ^ bracket->hi) > cva_bit_length(bracket->hi - bracket->lo) + 12)
        cva_real_try_exact(c, x);
}

/* In the current scope. The scale is the geometric mean of the roots' sizes, from term `first` on. */
static cva_bernstein *cva_bernstein_new(curvealg_ctx *c, const cva_terms *f, long first) {
    cva_bernstein *s = CVA_SCRATCH(c, cva_bernstein, 1);
    long n = f->count - 1, fall = cva_mpz_bits(f->coeffs + first) - cva_mpz_bits(f->coeffs + n);
    s->f = f;
    s->degree = n;
    s->exp = first < n ? (2 * fall + (fall < 0 ? first - n : n - first)) / (2 * (n - first)) : 0;
    s->capacity = n / 2 + 5;
    s->work = CVA_SCRATCH(c, cva_wide, (s->capacity + 1) * (n + 1));
    s->spans = CVA_SCRATCH(c, cva_bezier, s->capacity);
    for (long i = 0; i < s->capacity; i++)
        s->spans[i].coeffs = s->work + (i + 1) * (n + 1);
    s->brackets = CVA_SCRATCH(c, cva_bracket, n);
    s->found = 0;
    s->binomials[0] = 1;
    for (long i = 0; i < n; i++)
        s->binomials[i + 1] = (uint32_t)(s->binomials[i] * (uint64_t)(n - i) / (uint64_t)(i + 1));
    return s;
}

static bool cva_bernstein_solve(curvealg_ctx *c, cva_list *roots, cva_terms *f) {
    bool open = cva_mag_is_zero(cva_terms_lower(f, 0));
    if (open && cva_mag_is_zero(cva_terms_lower(f, 1)))
        return false;
    cva_bernstein *s = cva_bernstein_new(c, f, open);
    cva_wide *coeffs = CVA_SCRATCH(c, cva_wide, f->count);
    cva_wide_load(coeffs, f, 1, s->exp);
    for (long i = 1; i < s->degree; i++)
        coeffs[i] = cva_wide_quotient(coeffs[i], s->binomials[i]);
    long negative = 0;
    for (s->side = -1; s->side <= 1; s->side += 2) {
        negative = s->found;
        if (!cva_bernstein_half_line(s, coeffs, open ? mpz_sgn(f->coeffs + 1) : 0))
            return false;
    }
    for (long i = negative - 1; i >= 0; i--)
        cva_bracket_publish(c, roots, f, s->brackets + i);
    if (open && !cva_bernstein_add_origin(c, s, roots, f))
        return false;
    for (long i = negative; i < s->found; i++)
        cva_bracket_publish(c, roots, f, s->brackets + i);
    return true;
}

/* Appends the real roots of f, rising and disjoint, and proves that they are simple. They refer to f, and
 * most have 60 bits. Returns false, with nothing appended, if it cannot; f may have multiple roots. */
static bool cva_isolate_in_words(curvealg_ctx *c, cva_list *roots, cva_terms *f) {
    const long most_bits = LONG_MAX / (16L * CVA_WIDE_DEGREE); /* so that no exponent overflows */
    if (f->exponents || f->count < 2 || f->count > CVA_WIDE_DEGREE + 1 ||
        cva_z_vec_bits(f->coeffs, f->count) > most_bits)
        return false;
    cva_mark scope = cva_enter(c);
    long before = roots->len;
    cva_tick(c, 16 * f->count * f->count);
    bool done = cva_bernstein_solve(c, roots, f);
    if (!done)
        cva_list_truncate(c, roots, before);
    cva_leave(c, scope);
    return done;
}

#endif
