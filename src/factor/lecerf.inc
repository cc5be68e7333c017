/* Lecerf's recombination, after lift.inc. The backend has coordinate(a, i), over its prime field.
 *
 * On a plane through the line, the pieces of a squarefree fibre of degree n lift to series A_j in x. For a
 * true factor G, the sums of (F / A_j) dA_j/dy and of (F / A_j) dA_j/dx over its pieces are (F / G) dG/dy and
 * (F / G) dG/dx, which have no term of degree n or more. These are linear equations that the 0-1 vector of
 * each true factor satisfies, at any precision and in any characteristic. So pieces that no solution tells
 * apart lie in one irreducible factor. */

/* The layers of a series in x up to `depth`, in the current scope. */
static CVA_POLY *CVA_R(lecerf_series)(CVA_RING *k, const CVA_R(layers) * f, long depth) {
    CVA_POLY *series = CVA_R(polys_new)(k, depth + 1);
    for (long i = 0; i < f->polys->len; i++)
        CVA_R(poly_set)(k, series + CVA_R(layer_level)(f, i), CVA_R(layer_at)(f, i));
    return series;
}

/* Writes, from `row` on, the coordinates of the terms of a b of degree n or more, below x^len. Their layers
 * are reversed, so these terms come first. Returns the next row. */
static long CVA_R(lecerf_write)(CVA_RING *k, cva_fp_mat system, long row, long col, const CVA_POLY *a,
                                const CVA_POLY *b, long len, long n) {
    CVA_POLY *sum = CVA_R(polys_new)(k, 2), *product = sum + 1;
    for (long level = 1; level < len; level++) {
        long terms = cva_min(level, n);
        sum->len = 0;
        for (long i = 0; i <= level; i++) {
            CVA_R(series_mul)(k, product, a + i, b + level - i, terms);
            CVA_R(poly_add)(k, sum, sum, product);
        }
        CVA_R(poly_pad)(k, sum, terms);
        for (long t = 0; t < terms; t++)
            for (long j = 0; j < CVA_R(traits)(k).degree; j++)
                *cva_fp_mat_at(system, row++, col) = CVA_R(coordinate)(sum->coeffs + t, j);
    }
    return row;
}

static bool CVA_R(lecerf_column)(CVA_RING *k, cva_fp_mat system, long col, CVA_R(layers) * section,
                                 const CVA_POLY *piece, long depth, long n) {
    CVA_R(lift) lift;
    if (!CVA_R(lift_start)(k, &lift, section, piece, depth))
        return false;
    long m = piece->len - 1;
    for (long level = 1; level <= depth; level++)
        CVA_R(lift_level)(k, &lift, section, level, m);
    CVA_POLY *along_y = CVA_R(lecerf_series)(k, lift.halves, depth), *along_x = CVA_R(polys_new)(k, depth);
    CVA_POLY *cofactor = CVA_R(lecerf_series)(k, lift.halves + 1, depth);
    CVA_T *exponent = CVA_R(vec)(k, 1);
    for (long level = 0; level <= depth; level++) {
        if (level > 0) {
            CVA_R(set_si)(k, exponent, level);
            CVA_R(poly_scale)(k, along_x + level - 1, along_y + level, exponent);
            CVA_R(poly_reverse)(k, along_x + level - 1, along_x + level - 1, m);
        }
        CVA_R(poly_derivative)(k, along_y + level, along_y + level);
        CVA_R(poly_reverse)(k, along_y + level, along_y + level, m);
        CVA_R(poly_reverse)(k, cofactor + level, cofactor + level, n - m + 1);
    }
    long row = CVA_R(lecerf_write)(k, system, 0, col, along_y, cofactor, depth + 1, n);
    CVA_R(lecerf_write)(k, system, row, col, along_x, cofactor, depth, n);
    return true;
}

/* Numbers the classes of the pieces in order of first appearance, and returns how many there are, or 0 if the
 * fibre lacks the degree of f or a piece is not a simple divisor of it. Every factor of f whose fibre is a
 * product of pieces is a union of classes. A higher `effort` gives fewer classes. */
static long CVA_R(lecerf_classes)(CVA_RING *k, long *class_of, const cva_mpoly *f, const CVA_R(line) * line,
                                  const cva_list *pieces, int effort) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    cva_traits traits = CVA_R(traits)(k);
    cva_fp_ring prime_field = cva_fp_ring_make(c, traits.characteristic);
    long n = cva_kpoly_degree(f), depth = cva_lecerf_depth(pieces->len, n, effort), classes = 0;
    CVA_R(layers) whole = CVA_R(layers_read)(k, f, line, depth), section = CVA_R(layers_section)(k, &whole);
    double rows = 2.0 * (double)traits.degree * (double)depth * (double)(depth > n ? n : depth / 2 + 1);
    cva_limit_bytes(c, 8 * rows * (double)pieces->len);
    cva_fp_mat system = cva_fp_mat_new(&prime_field, (long)rows, pieces->len);
    bool lifted = CVA_R(layers_fibre)(k, &section)->len == n + 1;
    for (long j = 0; j < pieces->len && lifted; j++) {
        cva_mark turn = cva_enter(c);
        lifted = CVA_R(lecerf_column)(k, system, j, &section, &CVA_R(factor_at)(pieces, j)->poly, depth, n);
        cva_leave(c, turn);
    }
    if (lifted)
        classes = cva_classes_of_equations(&prime_field, class_of, system);
    cva_leave(c, scope);
    return classes;
}
