/* Squarefree decomposition, over a backend that has poly_extract_gcd and is finite or of characteristic 0. */

typedef struct CVA_R(factor) {
    CVA_POLY poly;
    long multiplicity;
} CVA_R(factor);

static void CVA_R(factors_clear)(curvealg_ctx *c, void *factors, long count) {
    for (long i = 0; i < count; i++)
        CVA_R(polys_clear)(c, &((CVA_R(factor) *)factors)[i].poly, 1);
}

/* An empty list of factors in the current scope. */
static cva_list *CVA_R(factors_new)(CVA_RING *k) {
    return cva_list_new(CVA_R(context)(k), sizeof(CVA_R(factor)), CVA_R(factors_clear));
}

static inline CVA_R(factor) * CVA_R(factor_at)(const cva_list *factors, long index) {
    return (CVA_R(factor) *)cva_list_at(factors, index);
}

/* Moves f to the list, unless it is constant. */
static void CVA_R(factors_take)(CVA_RING *k, cva_list *factors, CVA_POLY *f, long multiplicity) {
    if (f->len > 1) {
        CVA_R(factor) *factor = (CVA_R(factor) *)cva_list_push(CVA_R(context)(k), factors);
        CVA_R(poly_swap)(&factor->poly, f);
        factor->multiplicity = multiplicity;
    }
}

/* Yun's algorithm. With f the product of the a_i^i, turn m has rest = the product of the a_i for i >= m, and
 * slope / rest = the sum of (i - m) a_i' / a_i. It needs every multiplicity to be below the characteristic.
 */
static bool CVA_R(squarefree_yun)(CVA_RING *k, cva_list *factors, CVA_POLY *rest) {
    CVA_POLY *slope = CVA_R(polys_new)(k, 2), *t = slope + 1;
    CVA_R(poly_derivative)(k, slope, rest);
    if (!CVA_R(poly_extract_gcd)(k, t, rest, slope))
        return false;
    for (long multiplicity = 1; rest->len > 1; multiplicity++) {
        CVA_R(tick)(k, rest->coeffs, rest->len);
        if (multiplicity == 1 && t->len == 1) {
            slope->len = 0; /* the difference below, which an inexact backend could not prove to be 0 */
        } else {
            CVA_R(poly_derivative)(k, t, rest);
            CVA_R(poly_sub)(k, slope, slope, t);
        }
        if (!CVA_R(poly_extract_gcd)(k, t, rest, slope))
            return false;
        CVA_R(factors_take)(k, factors, t, multiplicity);
    }
    return true;
}

/* f <- f^(1 / p) over a finite field, for f a polynomial in x^p. */
static void CVA_R(poly_pth_root)(CVA_RING *k, CVA_POLY *f) {
    cva_traits traits = CVA_R(traits)(k);
    cva_assert(CVA_R(context)(k), traits.characteristic > 0 && traits.degree > 0, "the field is finite");
    long p = (long)traits.characteristic, len = (f->len - 1) / p + 1;
    CVA_T *t = CVA_R(vec)(k, 1);
    for (long i = 0; i < len; i++) {
        CVA_R(swap)(f->coeffs + i, f->coeffs + i * p);
        for (long j = 1; j < traits.degree; j++) { /* Frobenius has order `degree` */
            CVA_R(pow)(k, t, f->coeffs + i, traits.characteristic);
            CVA_R(swap)(f->coeffs + i, t);
        }
    }
    f->len = len;
}

/* Musser's algorithm. A pass takes out the multiplicities prime to p, and leaves a p-th power. */
static void CVA_R(squarefree_musser)(CVA_RING *k, cva_list *factors, CVA_POLY *f) {
    CVA_POLY *rest = CVA_R(polys_new)(k, 3), *higher = rest + 1, *slope = rest + 2;
    for (long weight = 1;; weight *= (long)CVA_R(traits)(k).characteristic) {
        CVA_R(poly_make_monic)(k, rest, f);
        CVA_R(poly_derivative)(k, slope, rest);
        CVA_R(poly_extract_gcd)(k, f, rest, slope);
        for (long multiplicity = weight; rest->len > 1; multiplicity += weight) {
            CVA_R(poly_extract_gcd)(k, higher, rest, f);
            CVA_R(factors_take)(k, factors, rest, multiplicity);
            CVA_R(poly_swap)(rest, higher);
        }
        if (f->len <= 1)
            return;
        CVA_R(poly_pth_root)(k, f);
    }
}

/* Appends coprime squarefree factors of distinct multiplicities, normalized as a gcd is, whose product is
 * f != 0 up to a constant. Returns false if that is uncertain. */
static bool CVA_R(poly_squarefree)(CVA_RING *k, cva_list *factors, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    uint64_t p = CVA_R(traits)(k).characteristic;
    CVA_POLY *copy = CVA_R(polys_new)(k, 1);
    bool certain = true;
    CVA_R(poly_set)(k, copy, f);
    if (p == 0 || p >= (uint64_t)f->len)
        certain = CVA_R(squarefree_yun)(k, factors, copy);
    else
        CVA_R(squarefree_musser)(k, factors, copy);
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}

/* r = f / gcd(f, f'), for f != 0. In characteristic 0 or above the degree, it has each factor of f once. */
static bool CVA_R(poly_squarefree_part)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *slope = CVA_R(polys_new)(k, 2);
    CVA_R(poly_derivative)(k, slope, f);
    CVA_R(poly_set)(k, r, f);
    bool certain = r->len == 1 || CVA_R(poly_extract_gcd)(k, slope + 1, r, slope);
    cva_leave(CVA_R(context)(k), scope);
    return certain;
}
