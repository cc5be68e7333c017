/* The laws of poly/over_ring.inc, for any backend. See ring.inc. */

static bool CVA_R(polys_agree)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g) {
    curvealg_truth equal = CVA_R(poly_equal)(k, f, g);
    return CVA_R(traits)(k).exact ? equal == CURVEALG_YES : equal != CURVEALG_NO;
}

/* A new polynomial of exactly `len` terms, often sparse, whose leading coefficient is certainly not zero. */
static CVA_POLY *CVA_R(poly_sample)(CVA_RING *k, long len) {
    CVA_POLY *f = CVA_R(polys_new)(k, 1);
    CVA_R(poly_fit)(k, f, len);
    CVA_R(vec_sample)(k, f->coeffs, len, cva_random_below(CVA_R(context)(k), 3) * 50);
    f->len = len;
    while (len > 0 && CVA_R(is_zero)(k, CVA_R(poly_lead)(f)) != CURVEALG_NO)
        CVA_R(sample)(k, CVA_R(poly_lead)(f));
    return f;
}

static long CVA_R(length_up_to)(CVA_RING *k, long most) {
    return (long)cva_random_below(CVA_R(context)(k), (uint64_t)most + 1);
}

/* Whichever algorithm the lengths select gives the classical product. */
static void CVA_R(law_of_products)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_POLY *classical = CVA_R(polys_new)(k, 2), *r = classical + 1;
    long len = f->len && g->len ? f->len + g->len - 1 : 0, n = CVA_R(length_up_to)(k, len + 1);
    CVA_R(poly_fit)(k, classical, len);
    if (len > 0)
        CVA_R(vec_mullow_classical)(k, classical->coeffs, f->coeffs, f->len, g->coeffs, g->len, len);
    CVA_R(poly_normalize)(k, classical, len);
    CVA_R(poly_mul)(k, r, f, g);
    CHECK(r->len == len && CVA_R(polys_agree)(k, r, classical));

    if (len > 0 && g->len <= f->len && f->len > 1 && f->len < 100) {
        CVA_R(poly_set_si)(k, r, 0);
        CVA_R(poly_pad)(k, r, len);
        CVA_R(vec_mul_karatsuba)(k, r->coeffs, f->coeffs, f->len, g->coeffs, g->len);
        CVA_R(poly_normalize)(k, r, len);
        CHECK(CVA_R(polys_agree)(k, r, classical));
    }

    CVA_R(poly_set)(k, r, f);
    CVA_R(series_mul)(k, r, r, f == g ? r : g, n);
    CVA_R(poly_slice)(k, classical, classical, 0, n);
    CHECK(CVA_R(polys_agree)(k, r, classical));
}

/* Dividing q g + r by g gives back q and r. */
static void CVA_R(law_of_remainders)(CVA_RING *k, const CVA_POLY *q, const CVA_POLY *g) {
    CVA_POLY *f = CVA_R(polys_new)(k, 2), *quotient = f + 1;
    if (g->len == 0) {
        CHECK(CVA_R(poly_divrem)(k, quotient, f, q, g) == CURVEALG_NO);
        return;
    }
    CVA_POLY *r = CVA_R(poly_sample)(k, CVA_R(length_up_to)(k, g->len - 1));
    CVA_R(poly_mul)(k, f, q, g);
    CVA_R(poly_add)(k, f, f, r);
    if (CVA_R(traits)(k).exact)
        CHECK(CVA_R(poly_divides)(k, quotient, f, g) == cva_truth(r->len == 0));
    curvealg_truth divided = CVA_R(poly_divrem)(k, quotient, f, f, g);
    if (divided == CURVEALG_YES)
        CHECK(f->len < g->len && CVA_R(polys_agree)(k, quotient, q) && CVA_R(polys_agree)(k, f, r));
    else
        CHECK(divided == CURVEALG_UNKNOWN && !CVA_R(traits)(k).exact);
}

/* (f + g)(x) = f(x) + g(x), and so on, for the shift and composition too. */
static void CVA_R(law_of_values)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_POLY *r = CVA_R(polys_new)(k, 1);
    CVA_T *x = CVA_R(vec)(k, 5), *shift = x + 1, *left = x + 2, *right = x + 3, *at_g = x + 4;
    CVA_R(vec_sample)(k, x, 2, f->len < 40 || CVA_R(traits)(k).degree ? 80 : 0);
    CVA_R(poly_evaluate)(k, at_g, g, x);
    CVA_R(poly_set)(k, r, g);
    CVA_R(poly_sub)(k, r, f, r);
    CVA_R(poly_evaluate)(k, left, r, x);
    CVA_R(poly_evaluate)(k, right, f, x);
    CVA_R(sub)(k, right, right, at_g);
    CHECK(CVA_R(agree)(k, left, right));

    if (f->len * g->len < 100) {
        CVA_R(poly_compose)(k, r, f, g);
        CVA_R(poly_evaluate)(k, left, r, x);
        CVA_R(poly_evaluate)(k, right, f, at_g);
        CHECK(CVA_R(agree)(k, left, right));
    }

    CVA_R(poly_set)(k, r, f);
    CVA_R(poly_taylor_shift)(k, r, r, shift);
    CVA_R(poly_evaluate)(k, left, r, x);
    CVA_R(add)(k, x, x, shift);
    CVA_R(poly_evaluate)(k, right, f, x);
    CHECK(CVA_R(agree)(k, left, right));
    CVA_R(neg)(k, shift, shift);
    CVA_R(poly_taylor_shift)(k, r, r, shift);
    CHECK(r->len == f->len && CVA_R(polys_agree)(k, r, f));
}

/* Leibniz's rule. */
static void CVA_R(law_of_derivatives)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_POLY *left = CVA_R(polys_new)(k, 3), *right = left + 1, *t = left + 2;
    CVA_R(poly_mul)(k, left, f, g);
    CVA_R(poly_derivative)(k, left, left);
    CVA_R(poly_derivative)(k, t, f);
    CVA_R(poly_mul)(k, right, t, g);
    CVA_R(poly_derivative)(k, t, g);
    CVA_R(poly_addmul)(k, right, t, f, 1);
    CHECK(CVA_R(polys_agree)(k, left, right));

    CVA_R(poly_set_si)(k, right, 1); /* x' = 1 */
    CVA_R(poly_shift_up)(k, left, right, 1);
    CVA_R(poly_derivative)(k, left, left);
    CHECK(CVA_R(polys_agree)(k, left, right));
}

/* With u = 1 + x f: u / u = 1 and exp(log u) = u, while x f has no inverse. */
static void CVA_R(law_of_series)(CVA_RING *k, const CVA_POLY *f, long n) {
    cva_traits traits = CVA_R(traits)(k);
    CVA_POLY *u = CVA_R(polys_new)(k, 3), *one = u + 1, *r = u + 2;
    CVA_R(poly_set_si)(k, one, 1);
    CVA_R(poly_shift_up)(k, u, f, 1);
    CHECK(!CVA_R(series_inverse)(k, r, u, n));
    CVA_R(poly_add)(k, u, u, one);
    CHECK(CVA_R(series_div)(k, r, u, u, n) && CVA_R(polys_agree)(k, r, one));
    if (!traits.field)
        return;
    bool possible = traits.characteristic == 0 || (uint64_t)n <= traits.characteristic;
    CHECK(CVA_R(series_log)(k, r, u, n) == possible);
    CVA_R(poly_slice)(k, u, u, 0, n);
    if (possible)
        CHECK(CVA_R(series_exp)(k, r, r, n) && CVA_R(polys_agree)(k, r, u));
}

/* Laplace's expansion, with one minor for each set of columns. */
static CVA_T *CVA_R(determinant_by_minors)(CVA_RING *k, const CVA_T *matrix, long n) {
    CVA_T *minors = CVA_R(vec)(k, (1L << n) + 1), *term = minors + (1L << n);
    CVA_R(set_si)(k, minors, 1);
    for (long set = 1; set < 1L << n; set++) {
        long row = -1, later = 0;
        for (long column = 0; column < n; column++)
            row += set >> column & 1;
        for (long column = n - 1; column >= 0; column--) {
            if (!(set >> column & 1))
                continue;
            CVA_R(mul)(k, term, matrix + row * n + column, minors + (set ^ 1L << column));
            (later++ % 2 ? CVA_R(sub) : CVA_R(add))(k, minors + set, minors + set, term);
        }
    }
    return term - 1;
}

/* The coefficient of x^i in S_j(f, g), by its definition. */
static CVA_T *CVA_R(sylvester_minor)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g, long j, long i) {
    long f_rows = g->len - 1 - j, n = f_rows + f->len - 1 - j;
    CVA_T *matrix = CVA_R(vec)(k, n * n);
    for (long row = 0; row < n; row++) {
        const CVA_POLY *source = row < f_rows ? f : g;
        long shift = (row < f_rows ? f_rows : n) - 1 - row;
        for (long column = 0; column < n; column++) {
            long index = (column == n - 1 ? i : n + j - 1 - column) - shift;
            if (0 <= index && index < source->len)
                CVA_R(set)(k, matrix + row * n + column, source->coeffs + index);
        }
    }
    return CVA_R(determinant_by_minors)(k, matrix, n);
}

/* For f and g other than 0. Returns whether the resultant was decided. */
static bool CVA_R(law_of_subresultants)(CVA_RING *k, const CVA_POLY *f, const CVA_POLY *g) {
    CVA_POLY *chain = CVA_R(polys_new)(k, g->len);
    CVA_T *resultant = CVA_R(vec)(k, 1);
    if (!CVA_R(poly_resultant)(k, resultant, f, g))
        return false;
    CHECK(CVA_R(agree)(k, resultant, CVA_R(sylvester_minor)(k, f, g, 0, 0)));
    if (f->len < g->len || g->len < 2)
        return true;
    CHECK(CVA_R(poly_subresultants)(k, chain, g->len - 1, f, g));
    for (long j = 0; j < g->len - 1; j++) {
        CHECK(chain[j].len <= j + 1);
        CVA_R(poly_pad)(k, chain + j, j + 1);
        for (long i = 0; i <= j; i++)
            CHECK(CVA_R(agree)(k, chain[j].coeffs + i, CVA_R(sylvester_minor)(k, f, g, j, i)));
    }
    return true;
}

/* Many short polynomials, then lengths that grow to `longest`, which should pass the backend's cutoffs. */
static void CVA_R(check_poly)(CVA_RING *k, long longest) {
    long pairs = 0, decided = 0;
    for (long most = 0; most < longest; pairs++) {
        cva_mark scope = cva_enter(CVA_R(context)(k));
        most = pairs < 50 ? 5 : cva_min(most + most / 4 + 1, longest);
        CVA_POLY *f = CVA_R(poly_sample)(k, pairs < 50 ? CVA_R(length_up_to)(k, most) : most);
        CVA_POLY *g = CVA_R(poly_sample)(k, most - CVA_R(length_up_to)(k, pairs % 2 ? most : most / 4));
        CVA_R(law_of_products)(k, f, g);
        CVA_R(law_of_products)(k, g, g);
        CVA_R(law_of_remainders)(k, f, g);
        CVA_R(law_of_values)(k, f, g);
        CVA_R(law_of_derivatives)(k, f, g);
        if (most < 24 || CVA_R(traits)(k).degree > 0) /* elsewhere the coefficients grow */
            CVA_R(law_of_series)(k, g, most);
        f = CVA_R(poly_sample)(k, 1 + CVA_R(length_up_to)(k, 5));
        decided += CVA_R(law_of_subresultants)(k, f, CVA_R(poly_sample)(k, 1 + CVA_R(length_up_to)(k, 4)));
        cva_leave(CVA_R(context)(k), scope);
    }
    CHECK(CVA_R(traits)(k).exact ? decided == pairs : decided > pairs / 2);
}
