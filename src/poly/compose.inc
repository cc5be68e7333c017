/* Evaluation, composition and the Taylor shift. Part of over_ring.inc. */

/* r = f(x), with r outside f and not x. */
static void CVA_R(poly_evaluate)(CVA_RING *k, CVA_T *r, const CVA_POLY *f, const CVA_T *x) {
    CVA_R(set_si)(k, r, 0);
    for (long i = f->len - 1; i >= 0; i--) {
        CVA_R(tick)(k, r, 1);
        CVA_R(mul)(k, r, r, x);
        CVA_R(add)(k, r, r, f->coeffs + i);
    }
}

/* r = f(g) mod x^n. Neighbouring blocks of f merge by g, then by g^2, g^4 and so on. */
static void CVA_R(series_compose)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g, long n) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *power = CVA_R(polys_new)(k, f->len + 2), *blocks = power + 1;
    for (long i = 0; i < f->len && n > 0; i++)
        CVA_R(poly_set_vec)(k, blocks + i, f->coeffs + i, 1);
    CVA_R(poly_slice)(k, power, g, 0, n);
    for (long count = f->len; count > 1; count = (count + 1) / 2) {
        for (long i = 0; i < count; i += 2) {
            if (i + 1 < count) {
                CVA_R(series_mul)(k, blocks + i + 1, blocks + i + 1, power, n);
                CVA_R(poly_add)(k, blocks + i, blocks + i, blocks + i + 1);
            }
            CVA_R(poly_swap)(blocks + i / 2, blocks + i);
        }
        if (count > 2)
            CVA_R(series_mul)(k, power, power, power, n);
    }
    CVA_R(poly_swap)(r, blocks);
    cva_leave(CVA_R(context)(k), scope);
}

static void CVA_R(poly_compose)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_R(series_compose)(k, r, f, g, LONG_MAX);
}

/* The length up to which Horner's rule shifts faster than composition. It gains from vector kernels, and in
 * exact characteristic 0 from multiplying by s alone while the coefficients grow. */
static long CVA_R(horner_shift_limit)(CVA_RING *k, const CVA_T *s) {
    cva_traits traits = CVA_R(traits)(k);
    if (traits.exact && traits.characteristic == 0)
        return 1500;
    return CVA_R(words)(k, s) == 0 ? 3000 : 180;
}

/* r = f(x + s), with s outside r. */
static void CVA_R(poly_taylor_shift)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_T *s) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    if (f->len <= CVA_R(horner_shift_limit)(k, s)) {
        CVA_R(poly_set)(k, r, f);
        for (long low = r->len - 2; low >= 0; low--) {
            CVA_R(tick)(k, r->coeffs + low, r->len - low);
            CVA_R(vec_addmul)(k, r->coeffs + low, r->coeffs + low + 1, r->len - 1 - low, s);
        }
    } else {
        CVA_POLY *line = CVA_R(polys_new)(k, 1);
        CVA_R(poly_set_si)(k, line, 1);
        CVA_R(poly_shift_up)(k, line, line, 1);
        CVA_R(set)(k, line->coeffs, s);
        CVA_R(poly_compose)(k, r, f, line);
    }
    cva_leave(CVA_R(context)(k), scope);
}
