/* From inexact generators to a basis in any order, after sharpen.inc and fglm.inc. The includer has included
 * routes.h. Each function leaves its work in the current scope, and returns whether the basis is decided. */

/* The reduced basis by weak Matrix-F5, or NULL. The criterion's rows are tried before all rows. */
static cva_macaulay *CVA_R(route_weak_run)(CVA_RING *k, cva_route *route, const cva_system *generators) {
    cva_macaulay_options options = {
        route->method == CURVEALG_GROEBNER_MACAULAY, false, route->max_degree, {NULL, NULL, NULL}};
    cva_macaulay *m = cva_macaulay_new(generators, options);
    bool decided = CVA_R(macaulay_run)(k, m);
    if (!decided && route->method == CURVEALG_GROEBNER_DEFAULT) {
        options.all_rows = true;
        m = cva_macaulay_new(generators, options);
        decided = CVA_R(macaulay_run)(k, m);
    }
    if (!decided) {
        cva_route_fail(route, m->doubt);
        return NULL;
    }
    CVA_R(macaulay_reduce)(k, m);
    if (!route->direct)
        CVA_R(macaulay_sharpen)(k, m, CVA_SHARPEN_ROUNDS);
    return m;
}

static bool CVA_R(route_fglm)(CVA_RING *k, cva_route *route, const cva_macaulay *m) {
    curvealg_ctx *c = CVA_R(context)(k);
    CVA_R(quotient) q = CVA_R(macaulay_quotient)(k, m);
    cva_doubt doubt = {
        0, "FGLM cannot tell whether a monomial depends on the smaller ones: the precision is too "
           "low, or the leading monomials change near this input"};
    route->table = cva_monomials_new(c, m->table->vars, route->order);
    route->basis = cva_list_new(c, sizeof(cva_sparse), NULL);
    doubt.degree = CVA_R(quotient_fglm)(&q, route->basis, route->table, 0, m->table->vars);
    return doubt.degree < 0 || cva_route_fail(route, doubt);
}

/* From route->graded to the wanted order. */
static bool CVA_R(route_from_graded)(CVA_RING *k, cva_route *route) {
    const cva_macaulay *m = route->graded;
    route->table = m->table;
    route->basis = m->basis;
    return cva_order_is_grevlex(route->order) ||
           (cva_staircase_is_finite(m->table, m->pairs->leads) && CVA_R(route_fglm)(k, route, m));
}

/* With weight 0 each pivot has the least valuation that there is, and nothing is asked of the leads. */
static bool CVA_R(route_tropical)(CVA_RING *k, cva_route *route) {
    cva_macaulay_options options = {false, true, 0, route->valued};
    cva_macaulay *m = cva_macaulay_new(route->generators, options);
    if (!CVA_R(macaulay_run)(k, m))
        return cva_route_fail(route, m->doubt);
    m->doubt.reason = "the tropical route needs finitely many solutions";
    if (!cva_staircase_is_finite(m->table, m->pairs->leads))
        return cva_route_fail(route, m->doubt);
    return CVA_R(route_fglm)(k, route, m);
}

/* A weak run in the wanted order itself, on the homogenized generators. */
static bool CVA_R(route_in_order)(CVA_RING *k, cva_route *route) {
    const cva_macaulay *m = CVA_R(route_weak_run)(k, route, cva_route_reordered(route, true, sizeof(CVA_T)));
    return m && cva_route_dehomogenize(route, m);
}

/* Given the choice, the routes are tried by their usual loss. Towards another order that is least without
 * FGLM, and then by the tropical route, whose multiplication matrices are integral for integral forms. */
static bool CVA_R(route_classical)(CVA_RING *k, cva_route *route) {
    bool grevlex = cva_order_is_grevlex(route->order),
         free_choice = route->method == CURVEALG_GROEBNER_DEFAULT;
    bool homogeneous = cva_system_is_homogeneous(route->generators);
    bool in_order_first = homogeneous && !grevlex && free_choice && !route->direct;
    bool tropical = free_choice && route->valued.cost &&
                    cva_system_len(route->generators) >= route->generators->table->vars;
    if (route->method == CURVEALG_GROEBNER_TROPICAL)
        return CVA_R(route_tropical)(k, route);
    if (route->max_degree)
        return CVA_R(route_in_order)(k, route);
    if (in_order_first && CVA_R(route_in_order)(k, route))
        return true;
    if (tropical && !grevlex && CVA_R(route_tropical)(k, route))
        return true;
    const cva_macaulay *graded = route->graded = CVA_R(route_weak_run)(k, route, route->generators);
    if (graded && CVA_R(route_from_graded)(k, route))
        return true;
    route->graded = NULL;
    bool infinite = graded && !cva_staircase_is_finite(graded->table, graded->pairs->leads);
    if (tropical && grevlex && CVA_R(route_tropical)(k, route))
        return true;
    /* Not the same run again, nor one that must reach the degree of an eliminant. */
    bool hopeless = homogeneous ? grevlex || in_order_first : graded && !infinite;
    return !hopeless && CVA_R(route_in_order)(k, route);
}
