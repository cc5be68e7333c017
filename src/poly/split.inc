/* Newton's refinement of a split p = F G, for F monic and prime to G: Hensel lifting over p-adic numbers or
 * series, and Schoenhage's iteration over complex numbers. Part of over_ring.inc.
 *
 * A turn has three steps, and the caller may change the precision before each, through the ring or `trim`.
 * If F has error e and H has error sqrt(e), or better, then
 *
 *     split_divide          (G, R) = divrem(p, F)     at precision e^2; |R| is about e
 *     split_update_inverse  H += H (1 - H G) mod F    at precision e; H now has error e
 *     split_update_factor   F += H R mod F            at precision e^2; F now has error e^2
 *
 * A last split_divide gives the cofactor. No step divides by a coefficient, so Z / p^k will do as the ring.
 */

/* Rounds f to the working precision. It leaves f normalized, and 1 as 1. */
typedef void CVA_R(trim_fn)(CVA_RING *k, CVA_POLY *f, const void *precision);

typedef struct CVA_R(split) {
    CVA_POLY *factor;      /* F, of positive degree; the caller sets its first value */
    CVA_POLY *inverse;     /* H, near 1 / G mod F and of lower degree than F; likewise */
    CVA_POLY *cofactor;    /* G */
    CVA_POLY *residual;    /* R */
    CVA_POLY *reciprocal;  /* the series 1 / (F reversed), or 0 if division goes term by term */
    CVA_R(trim_fn) * trim; /* applied to each product; NULL if the ring rounds by itself */
    const void *precision; /* the argument of trim */
    long newton_from;      /* the degree of F from which division goes by the reciprocal */
} CVA_R(split);

/* In the current scope, with every polynomial 0. */
static CVA_R(split) CVA_R(split_make)(CVA_RING *k, CVA_R(trim_fn) * trim, const void *precision) {
    CVA_POLY *polys = CVA_R(polys_new)(k, 5);
    CVA_R(split) s = {polys, polys + 1, polys + 2, polys + 3, polys + 4, trim, precision, trim ? 0 : 24};
    return s;
}

static void CVA_R(split_trim)(CVA_RING *k, const CVA_R(split) * s, CVA_POLY *f) {
    if (s->trim)
        s->trim(k, f, s->precision);
}

/* r = f g mod x^n, rounded. */
static void CVA_R(split_mul)(CVA_RING *k, const CVA_R(split) * s, CVA_POLY *r, const CVA_POLY *f,
                             const CVA_POLY *g, long n) {
    CVA_R(series_mul)(k, r, f, g, n);
    CVA_R(split_trim)(k, s, r);
}

/* As series_inverse, to n terms, but rounding as it goes. */
static void CVA_R(split_set_reciprocal)(CVA_RING *k, CVA_R(split) * s, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *reversed = CVA_R(polys_new)(k, 2), *error = reversed + 1;
    CVA_R(poly_reverse)(k, reversed, s->factor, s->factor->len);
    CVA_R(poly_set_si)(k, s->reciprocal, 1);
    for (long known = 1; known < n;) {
        long next = CVA_R(newton_length)(known, n);
        CVA_R(split_mul)(k, s, error, reversed, s->reciprocal, next);
        CVA_R(series_correct)(k, s->reciprocal, error, known, next, -1);
        CVA_R(split_trim)(k, s, s->reciprocal);
        known = next;
    }
    cva_leave(CVA_R(context)(k), scope);
}

/* (q, r) = divrem(f, F), for f no longer than p or than F^2. Here r may be f, and q is neither. */
static void CVA_R(split_divrem)(CVA_RING *k, const CVA_R(split) * s, CVA_POLY *q, CVA_POLY *r,
                                const CVA_POLY *f) {
    long degree = CVA_R(poly_degree)(s->factor), q_len = f->len - degree;
    if (s->reciprocal->len == 0 || q_len <= 0) {
        cva_assert(CVA_R(context)(k), CVA_R(poly_divrem)(k, q, r, f, s->factor) == CURVEALG_YES,
                   "the factor of a split is monic");
        return;
    }
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *product = CVA_R(polys_new)(k, 1);
    CVA_R(poly_slice)(k, q, f, degree, f->len);
    CVA_R(poly_reverse)(k, q, q, q_len);
    CVA_R(split_mul)(k, s, q, q, s->reciprocal, q_len);
    CVA_R(poly_reverse)(k, q, q, q_len);
    CVA_R(series_mul)(k, product, q, s->factor, degree);
    CVA_R(poly_slice)(k, r, f, 0, degree);
    CVA_R(poly_sub)(k, r, r, product);
    CVA_R(split_trim)(k, s, r);
    cva_leave(CVA_R(context)(k), scope);
}

/* r = f g mod F, for f and g of lower degree than F. Valid between split_divide and split_update_factor. */
static void CVA_R(split_mulmod)(CVA_RING *k, const CVA_R(split) * s, CVA_POLY *r, const CVA_POLY *f,
                                const CVA_POLY *g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_R(split_mul)(k, s, r, f, g, LONG_MAX);
    CVA_R(split_divrem)(k, s, CVA_R(polys_new)(k, 1), r, r);
    cva_leave(CVA_R(context)(k), scope);
}

static void CVA_R(split_divide)(CVA_RING *k, CVA_R(split) * s, const CVA_POLY *p) {
    long degree = CVA_R(poly_degree)(s->factor);
    s->reciprocal->len = 0;
    if (degree >= s->newton_from)
        CVA_R(split_set_reciprocal)(k, s, cva_max(p->len - degree, degree));
    CVA_R(split_divrem)(k, s, s->cofactor, s->residual, p);
}

static void CVA_R(split_update_inverse)(CVA_RING *k, CVA_R(split) * s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *error = CVA_R(polys_new)(k, 2), *t = error + 1;
    CVA_R(poly_set)(k, error, s->cofactor);
    CVA_R(split_trim)(k, s, error);
    CVA_R(split_divrem)(k, s, t, error, error);
    CVA_R(split_mulmod)(k, s, error, error, s->inverse);
    CVA_R(poly_set_si)(k, t, 1);
    CVA_R(poly_sub)(k, error, t, error);
    CVA_R(split_mulmod)(k, s, error, error, s->inverse);
    CVA_R(poly_add)(k, s->inverse, s->inverse, error);
    CVA_R(split_trim)(k, s, s->inverse);
    cva_leave(CVA_R(context)(k), scope);
}

static void CVA_R(split_update_factor)(CVA_RING *k, CVA_R(split) * s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *correction = CVA_R(polys_new)(k, 1);
    CVA_R(split_mulmod)(k, s, correction, s->inverse, s->residual);
    CVA_R(poly_add)(k, s->factor, s->factor, correction);
    CVA_R(split_trim)(k, s, s->factor);
    cva_leave(CVA_R(context)(k), scope);
}

/* A whole turn at one precision. */
static void CVA_R(split_refine)(CVA_RING *k, CVA_R(split) * s, const CVA_POLY *p) {
    CVA_R(split_divide)(k, s, p);
    CVA_R(split_update_inverse)(k, s);
    CVA_R(split_update_factor)(k, s);
}
