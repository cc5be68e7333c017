/* Hensel's lifting from a line to the whole space, level by level, after layers.inc.
 *
 * If F = A B and the fibres A_0 and B_0 are coprime, with A_0 monic, then at each level the part of F that
 * the lower levels do not explain is A_k B_0 + B_k A_0, with deg A_k < deg A_0. That determines both. */

typedef struct CVA_R(lift) {
    CVA_R(layers) halves[2];          /* A and B, with their layers in rising level */
    long *starts[2];                  /* of each level */
    const CVA_R(residues) * residues; /* modulo A_0 */
    CVA_POLY *inverse;                /* of B_0 there */
} CVA_R(lift);

/* Subtracts from `error` the products of layers of positive levels that add up to `level`. */
static void CVA_R(lift_subtract_products)(CVA_RING *k, CVA_R(layers) * error, const CVA_R(lift) * lift,
                                          long level) {
    const CVA_R(layers) *a = lift->halves, *b = lift->halves + 1;
    long vars = a->monomials.vars;
    uint32_t *monomial = CVA_SCRATCH(CVA_R(context)(k), uint32_t, vars);
    CVA_POLY *product = CVA_R(polys_new)(k, 1);
    for (long low = 1; low < level; low++) {
        for (long i = lift->starts[0][low]; i < lift->starts[0][low + 1]; i++) {
            for (long j = lift->starts[1][level - low]; j < lift->starts[1][level - low + 1]; j++) {
                for (long v = 0; v < vars; v++)
                    monomial[v] =
                        cva_exponent_set_at(&a->monomials, i)[v] + cva_exponent_set_at(&b->monomials, j)[v];
                CVA_POLY *target = CVA_R(layer)(k, error, monomial);
                CVA_R(poly_mul)(k, product, CVA_R(layer_at)(a, i), CVA_R(layer_at)(b, j));
                CVA_R(poly_sub)(k, target, target, product);
            }
        }
    }
}

/* Adds one level. Returns false if a layer of A has more than `longest` terms. */
static bool CVA_R(lift_level)(CVA_RING *k, CVA_R(lift) * lift, const CVA_R(layers) * f, long level,
                              long longest) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_R(layers) error = CVA_R(layers_make)(k, f->monomials.vars);
    CVA_POLY *pair = CVA_R(polys_new)(k, 2);
    bool fits = true;
    cva_tick(CVA_R(context)(k), f->polys->len);
    for (long i = 0; i < f->polys->len; i++) {
        if (CVA_R(layer_level)(f, i) != level)
            continue;
        CVA_POLY *target = CVA_R(layer)(k, &error, cva_exponent_set_at(&f->monomials, i));
        CVA_R(poly_set)(k, target, CVA_R(layer_at)(f, i));
    }
    CVA_R(lift_subtract_products)(k, &error, lift, level);
    for (long i = 0; i < error.polys->len && fits; i++) {
        CVA_POLY *e = CVA_R(layer_at)(&error, i);
        if (e->len == 0)
            continue;
        CVA_R(poly_set)(k, pair, e);
        CVA_R(residue_reduce)(k, pair, lift->residues);
        CVA_R(residue_mul)(k, pair, pair, lift->inverse, lift->residues);
        fits = pair->len <= longest;
        CVA_R(poly_addmul)(k, e, pair, CVA_R(layer_at)(lift->halves + 1, 0), -1);
        CVA_R(residue_quotient)(k, pair + 1, e, lift->residues);
        const uint32_t *monomial = cva_exponent_set_at(&error.monomials, i);
        for (int half = 0; half < 2; half++)
            if (pair[half].len > 0)
                CVA_R(poly_swap)(CVA_R(layer)(k, lift->halves + half, monomial), pair + half);
    }
    for (int half = 0; half < 2; half++)
        lift->starts[half][level + 1] = lift->halves[half].polys->len;
    cva_leave(CVA_R(context)(k), scope);
    return fits;
}

/* Sets up level 0 in the current scope, with room for `depth` more. Returns false unless the monic `piece`
 * divides the fibre and is prime to the quotient. */
static bool CVA_R(lift_start)(CVA_RING *k, CVA_R(lift) * lift, CVA_R(layers) * f, const CVA_POLY *piece,
                              long depth) {
    for (int half = 0; half < 2; half++) {
        lift->halves[half] = CVA_R(layers_make)(k, f->monomials.vars);
        lift->starts[half] = CVA_NEW(CVA_R(context)(k), long, depth + 2);
        lift->starts[half][1] = 1;
    }
    CVA_POLY *cofactor = CVA_R(layers_fibre)(k, lift->halves + 1);
    CVA_R(poly_set)(k, CVA_R(layers_fibre)(k, lift->halves), piece);
    lift->residues = CVA_R(residues_new)(k, piece);
    lift->inverse = CVA_R(polys_new)(k, 1);
    return CVA_R(poly_divides)(k, cofactor, CVA_R(layers_fibre)(k, f), piece) == CURVEALG_YES &&
           CVA_R(poly_invert_mod)(k, lift->inverse, cofactor, piece);
}

/* Hasse's derivative in y: the ordinary one of that order, divided by its factorial. In the current scope. */
static CVA_R(layers) CVA_R(layers_derivative)(CVA_RING *k, const CVA_R(layers) * f, long order, long degree) {
    CVA_R(layers) r = CVA_R(layers_make)(k, f->monomials.vars);
    CVA_T *binomials = CVA_R(vec)(k, degree + 1 - order);
    cva_z *binomial = cva_z_vec(CVA_R(context)(k), 1);
    mpz_set_ui(binomial, 1);
    for (long j = 0; j <= degree - order; j++) {
        cva_z_tick(CVA_R(context)(k), binomial, 4);
        CVA_R(set_mpz)(k, binomials + j, binomial);
        mpz_mul_ui(binomial, binomial, (unsigned long)(j + 1 + order));
        mpz_divexact_ui(binomial, binomial, (unsigned long)(j + 1));
    }
    for (long i = 0; i < f->polys->len; i++) {
        CVA_POLY *layer = CVA_R(layer)(k, &r, cva_exponent_set_at(&f->monomials, i));
        CVA_R(poly_slice)(k, layer, CVA_R(layer_at)(f, i), order, LONG_MAX);
        for (long j = 0; j < layer->len; j++)
            CVA_R(mul)(k, layer->coeffs + j, layer->coeffs + j, binomials + j);
        CVA_R(poly_normalize)(k, layer, layer->len);
    }
    return r;
}

/* Sets lifted[i] to the only candidate for a factor of f with the fibre and multiplicity of pieces[i], and
 * with the leading coefficient `lead`, or 1 if that is NULL. Returns false if some piece has none.
 *
 * A factor of degree m ends at level m, and its layers of level j have degree at most m - j. If it has a
 * multiplicity e that is not 0 in the ring, it is a simple factor of the derivative of order e - 1. */
static bool CVA_R(lift_pieces)(CVA_RING *k, cva_part *lifted, const cva_mpoly *f, const CVA_R(line) * line,
                               const CVA_R(factor) * pieces, long count, const CVA_T *lead) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    long depth = 0, degree = cva_kpoly_degree(f);
    for (long i = 0; i < count; i++)
        depth = cva_max(depth, pieces[i].poly.len - 1);
    CVA_R(layers) whole = CVA_R(layers_read)(k, f, line, depth);
    bool found = true;
    for (long i = 0; i < count && found; i++) {
        cva_mark turn = cva_enter(c);
        long m = pieces[i].poly.len - 1, order = pieces[i].multiplicity - 1;
        CVA_R(layers) multiple = order ? CVA_R(layers_derivative)(k, &whole, order, degree) : whole;
        CVA_R(lift) lift;
        found = CVA_R(lift_start)(k, &lift, &multiple, &pieces[i].poly, m);
        for (long level = 1; level <= m && found; level++)
            found = CVA_R(lift_level)(k, &lift, &multiple, level, m - level + 1);
        if (found) {
            CVA_R(layers_unshift)(k, lift.halves, line);
            found = CVA_R(layers_set_lead)(k, lift.halves, line->main, lead);
            CVA_R(layers_write)(k, &lifted[i].poly, lift.halves, line->main);
        }
        cva_leave(c, turn);
    }
    cva_leave(c, scope);
    return found;
}
