/* What a user's backend gains by being a field. Part of user_backend.inc. */

static void CVA_R(job_gcd)(curvealg_ctx *c, CVA_USER_POLY **out, const CVA_USER_POLY *f,
                           const CVA_USER_POLY *g) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, g);
    CVA_USER_POLY *r = CVA_R(result_new)(k);
    CVA_R(require_degrees)(c, CVA_R(poly_gcd)(k, r->dense, f->dense, g->dense));
    *out = r;
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_gcd)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g) {
    CVA_ENTRY(c, CVA_R(job_gcd)(c, out, f, g));
}

/* Item i is the factor of multiplicity i + 1. */
static CVA_USER_LIST *CVA_R(list_by_multiplicity)(CVA_RING *k, const cva_list *factors) {
    long count = 0;
    for (long i = 0; i < factors->len; i++)
        count = cva_max(count, CVA_R(factor_at)(factors, i)->multiplicity);
    CVA_USER_LIST *list = CVA_R(result_list_new)(k, count);
    for (long i = 0; i < count; i++)
        CVA_R(poly_set_si)(k, list->items[i].dense, 1);
    for (long i = 0; i < factors->len; i++) {
        CVA_R(factor) *factor = CVA_R(factor_at)(factors, i);
        CVA_R(poly_swap)(list->items[factor->multiplicity - 1].dense, &factor->poly);
    }
    return list;
}

static void CVA_R(job_squarefree)(curvealg_ctx *c, CVA_USER_LIST **out, const CVA_USER_POLY *f) {
    CVA_RING *k = CVA_R(job_ring)(c, out, f, f);
    cva_traits traits = CVA_R(traits)(k);
    bool needs_pth_roots = traits.characteristic > 0 && traits.characteristic < (uint64_t)f->dense->len;
    if (f->dense->len == 0)
        cva_fail(c, CURVEALG_NO_ANSWER, "the zero polynomial has no squarefree decomposition");
    if (needs_pth_roots && !(traits.exact && traits.degree > 0))
        cva_fail(c, CURVEALG_BAD_INPUT,
                 "a degree that reaches the characteristic needs an exact finite field, with "
                 "CURVEALG_BACKEND_DEGREE");
    cva_list *factors = CVA_R(factors_new)(k);
    CVA_R(require_degrees)(c, CVA_R(poly_squarefree)(k, factors, f->dense));
    *out = CVA_R(list_by_multiplicity)(k, factors);
}

CURVEALG_API curvealg_status CVA_PUBLIC(poly_squarefree)(curvealg_ctx *c, CVA_USER_LIST **out,
                                                         const CVA_USER_POLY *f) {
    CVA_ENTRY(c, CVA_R(job_squarefree)(c, out, f));
}
