/* A polynomial F seen from a line, over a finite ring.
 *
 * The line is x_main = y and x_i = slope_i y + offset_i. In the coordinates y and X_i = x_i - slope_i y -
 * offset_i, F is a sum of monomials in X times polynomials in y, its layers. Layer 1 is the fibre: F on the
 * line. If that has the total degree of F, then each factor of F has its own total degree there, and is monic
 * in y up to a constant. */

typedef struct CVA_R(line) {
    long main;
    CVA_T *slopes, *offsets;
} CVA_R(line);

typedef struct CVA_R(layers) {
    cva_exponent_set monomials; /* the main variable's exponent is 0 */
    cva_list *polys;
} CVA_R(layers);

/* The main axis, in the current scope. */
static CVA_R(line) CVA_R(line_make)(CVA_RING *k, long vars, long main_variable) {
    CVA_R(line) line = {main_variable, CVA_R(vec)(k, vars), CVA_R(vec)(k, vars)};
    return line;
}

static CVA_R(line) CVA_R(line_image)(CVA_RING *k, const cva_z_line *integral) {
    CVA_R(line) line = CVA_R(line_make)(k, integral->vars, integral->main);
    for (long v = 0; v < integral->vars; v++) {
        CVA_R(set_si)(k, line.slopes + v, integral->slopes[v]);
        CVA_R(set_si)(k, line.offsets + v, integral->offsets[v]);
    }
    return line;
}

/* Zero, in the current scope. */
static CVA_R(layers) CVA_R(layers_make)(CVA_RING *k, long vars) {
    CVA_R(layers) f = {cva_exponent_set_make(CVA_R(context)(k), vars), NULL};
    f.polys = cva_list_new(CVA_R(context)(k), sizeof(CVA_POLY), CVA_R(polys_clear));
    return f;
}

static inline CVA_POLY *CVA_R(layer_at)(const CVA_R(layers) * f, long index) {
    return (CVA_POLY *)cva_list_at(f->polys, index);
}

static inline long CVA_R(layer_level)(const CVA_R(layers) * f, long index) {
    return cva_exponents_sum(cva_exponent_set_at(&f->monomials, index), f->monomials.vars);
}

/* The layer of a monomial. The pointer is valid until the next new one. */
static CVA_POLY *CVA_R(layer)(CVA_RING *k, CVA_R(layers) * f, const uint32_t *monomial) {
    long index = cva_exponent_set_find(CVA_R(context)(k), &f->monomials, monomial);
    if (index == f->polys->len)
        cva_list_push(CVA_R(context)(k), f->polys);
    return CVA_R(layer_at)(f, index);
}

static CVA_POLY *CVA_R(layers_fibre)(CVA_RING *k, CVA_R(layers) * f) {
    return CVA_R(layer)(k, f, CVA_NEW(CVA_R(context)(k), uint32_t, f->monomials.vars));
}

/* r += s f y^shift, with r not f. */
static void CVA_R(poly_add_multiple)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_T *s,
                                     long shift) {
    if (f->len == 0 || CVA_R(is_zero)(k, s) == CURVEALG_YES)
        return;
    CVA_R(tick)(k, s, f->len);
    CVA_R(poly_pad)(k, r, f->len + shift);
    CVA_R(vec_addmul)(k, r->coeffs + shift, f->coeffs, f->len, s);
    CVA_R(poly_normalize)(k, r, cva_max(r->len, f->len + shift));
}

/* Horner's shift of the sum of column[j] X^j by slope y + offset, finished for j < count. */
static void CVA_R(column_shift)(CVA_RING *k, CVA_POLY *column, long len, long count, const CVA_T *slope,
                                const CVA_T *offset) {
    bool moves = CVA_R(is_zero)(k, slope) == CURVEALG_NO || CVA_R(is_zero)(k, offset) == CURVEALG_NO;
    for (long low = 0; moves && low < count; low++) {
        for (long j = len - 2; j >= low; j--) {
            CVA_R(poly_add_multiple)(k, column + j, column + j + 1, slope, 1);
            CVA_R(poly_add_multiple)(k, column + j, column + j + 1, offset, 0);
        }
    }
}

/* Replaces one variable by itself plus slope y + offset. Keeps only the monomials whose degree in the
 * variables up to that one is at most `depth`. */
static void CVA_R(layers_shift)(CVA_RING *k, CVA_R(layers) * f, long variable, const CVA_T *slope,
                                const CVA_T *offset, long depth) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    long vars = f->monomials.vars, count = f->polys->len;
    CVA_R(layers) old = CVA_R(layers_make)(k, vars);
    cva_exponent_set bases = cva_exponent_set_make(c, vars);
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, vars);
    long *first = CVA_NEW(c, long, 3 * count), *next = first + count, *lens = next + count; /* 1 + an index */
    cva_list_swap(old.polys, f->polys);
    cva_list_swap(old.monomials.keys, f->monomials.keys);
    f->monomials.slots->len = 0;
    for (long i = 0; i < count; i++) {
        memcpy(monomial, cva_exponent_set_at(&old.monomials, i), (size_t)vars * sizeof *monomial);
        long exponent = (long)monomial[variable];
        monomial[variable] = 0;
        long base = cva_exponent_set_find(c, &bases, monomial);
        next[i] = first[base];
        first[base] = i + 1;
        lens[base] = cva_max(lens[base], exponent + 1);
    }
    for (long base = 0; base < bases.keys->len; base++) {
        cva_mark turn = cva_enter(c);
        memcpy(monomial, cva_exponent_set_at(&bases, base), (size_t)vars * sizeof *monomial);
        long kept = cva_min(lens[base] - 1, depth - cva_exponents_sum(monomial, variable)) + 1;
        cva_limit_bytes(c, (double)lens[base] * (double)lens[base] * sizeof(CVA_T) / 2);
        CVA_POLY *column = CVA_R(polys_new)(k, lens[base]);
        for (long i = first[base] - 1; i >= 0; i = next[i] - 1)
            CVA_R(poly_swap)
        (column + cva_exponent_set_at(&old.monomials, i)[variable], CVA_R(layer_at)(&old, i));
        CVA_R(column_shift)(k, column, lens[base], kept, slope, offset);
        for (long j = 0; j < kept; j++, monomial[variable]++)
            if (column[j].len > 0)
                CVA_R(poly_swap)(CVA_R(layer)(k, f, monomial), column + j);
        cva_leave(c, turn);
    }
    cva_leave(c, scope);
}

/* The layers of f of degree at most `depth`, in the current scope. */
static CVA_R(layers)
    CVA_R(layers_read)(CVA_RING *k, const cva_mpoly *f, const CVA_R(line) * line, long depth) {
    curvealg_ctx *c = CVA_R(context)(k);
    long vars = f->vars - 1;
    CVA_R(layers) r = CVA_R(layers_make)(k, vars);
    uint32_t *monomial = CVA_SCRATCH(c, uint32_t, vars);
    CVA_T *a = CVA_R(vec)(k, 1);
    for (long i = 0; i < cva_mpoly_len(f);) {
        memcpy(monomial, cva_mpoly_monomial(f, i), (size_t)vars * sizeof *monomial);
        long exponent = (long)monomial[line->main];
        monomial[line->main] = 0;
        i = CVA_R(read_terms)(k, a, f, i);
        CVA_R(poly_set_coefficient)(k, CVA_R(layer)(k, &r, monomial), exponent, a);
    }
    for (long v = 0; v < vars; v++)
        if (v != line->main && cva_mpoly_degree(f, v) > 0)
            CVA_R(layers_shift)(k, &r, v, line->slopes + v, line->offsets + v, depth);
    return r;
}

/* r = the polynomial in y and X as it stands, with y as the main variable. */
static void CVA_R(layers_write)(CVA_RING *k, cva_mpoly *r, const CVA_R(layers) * f, long main_variable) {
    curvealg_ctx *c = CVA_R(context)(k);
    uint32_t *monomial = CVA_NEW(c, uint32_t, r->vars);
    long len = 0;
    for (long i = 0; i < f->polys->len; i++)
        len += CVA_R(layer_at)(f, i)->len;
    cva_mpoly_truncate(r, 0);
    cva_mpoly_reserve(c, r, cva_min(len, 1L << 16));
    for (long i = 0; i < f->polys->len; i++) {
        memcpy(monomial, cva_exponent_set_at(&f->monomials, i), f->monomials.keys->item_size);
        CVA_R(poly_write_terms)(k, r, monomial, CVA_R(layer_at)(f, i), main_variable);
    }
    cva_mpoly_sort(c, r);
}

/* Gives the lexicographically first term the coefficient `lead`, or 1 if that is NULL. Fails on a zero
 * divisor. */
static bool CVA_R(layers_set_lead)(CVA_RING *k, CVA_R(layers) * f, long main_variable, const CVA_T *lead) {
    long vars = f->monomials.vars;
    uint32_t *greatest = CVA_NEW(CVA_R(context)(k), uint32_t, 2 * vars), *monomial = greatest + vars;
    CVA_T *factor = CVA_R(vec)(k, 2), *one = factor + 1;
    for (long i = 0; i < f->polys->len; i++) {
        const CVA_POLY *layer = CVA_R(layer_at)(f, i);
        memcpy(monomial, cva_exponent_set_at(&f->monomials, i), f->monomials.keys->item_size);
        monomial[main_variable] = (uint32_t)(layer->len - 1);
        if (layer->len > 0 && cva_exponents_compare(monomial, greatest, vars) >= 0) {
            memcpy(greatest, monomial, f->monomials.keys->item_size);
            CVA_R(set)(k, factor, CVA_R(poly_lead)(layer));
        }
    }
    CVA_R(set_si)(k, one, 1);
    if (CVA_R(div)(k, factor, lead ? lead : one, factor) != CURVEALG_YES)
        return false;
    for (long i = 0; i < f->polys->len; i++)
        CVA_R(poly_scale)(k, CVA_R(layer_at)(f, i), CVA_R(layer_at)(f, i), factor);
    return true;
}

/* Returns f to the coordinates in which the line was given. */
static void CVA_R(layers_unshift)(CVA_RING *k, CVA_R(layers) * f, const CVA_R(line) * line) {
    CVA_T *slope = CVA_R(vec)(k, 2), *offset = slope + 1;
    for (long v = 0; v < f->monomials.vars; v++) {
        CVA_R(neg)(k, slope, line->slopes + v);
        CVA_R(neg)(k, offset, line->offsets + v);
        if (v != line->main)
            CVA_R(layers_shift)(k, f, v, slope, offset, LONG_MAX);
    }
}

/* Bertini's reduction to two variables: f on a random plane through the line, where X = x direction. The
 * result is in the current scope. */
static CVA_R(layers) CVA_R(layers_section)(CVA_RING *k, const CVA_R(layers) * f) {
    long vars = f->monomials.vars;
    CVA_R(layers) section = CVA_R(layers_make)(k, 1);
    CVA_POLY *direction = CVA_R(polys_new)(k, vars);
    CVA_T *weight = CVA_R(vec)(k, 2), *power = weight + 1;
    for (long v = 0; v < vars; v++)
        while (direction[v].len == 0)
            CVA_R(poly_random)(k, direction + v, 1);
    for (long i = 0; i < f->polys->len; i++) {
        uint32_t level = (uint32_t)CVA_R(layer_level)(f, i);
        CVA_R(set_si)(k, weight, 1);
        for (long v = 0; v < vars; v++) {
            CVA_R(pow)(k, power, direction[v].coeffs, cva_exponent_set_at(&f->monomials, i)[v]);
            CVA_R(mul)(k, weight, weight, power);
        }
        CVA_R(poly_add_multiple)(k, CVA_R(layer)(k, &section, &level), CVA_R(layer_at)(f, i), weight, 0);
    }
    return section;
}
