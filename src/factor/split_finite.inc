/* One attempt to split a polynomial over a finite field, on a random line. After lecerf.inc; the
 * includer has defined search_classes and search_lift. */

/* The next line, in the current scope. */
static CVA_R(line) CVA_R(search_line)(CVA_RING *k, const cva_search *search, long vars) {
    CVA_R(line) line = CVA_R(line_make)(k, vars, search->main);
    CVA_POLY *values = CVA_R(polys_new)(k, 1);
    for (int tilt = 0; tilt < 2; tilt++) {
        CVA_R(poly_random)(k, values, vars);
        if (tilt ? cva_search_tilts(search) : cva_search_moves(search))
            CVA_R(vec_set)(k, tilt ? line.slopes : line.offsets, values->coeffs, values->len);
    }
    return line;
}

/* A multiplicity that is 0 in the field cannot be lifted. Such a piece goes as one power, whose root is taken
 * afterwards. */
static void CVA_R(pieces_fold_powers)(CVA_RING *k, cva_list *pieces) {
    CVA_POLY *power = CVA_R(polys_new)(k, 1);
    for (long i = 0; i < pieces->len; i++) {
        CVA_R(factor) *piece = CVA_R(factor_at)(pieces, i);
        if ((uint64_t)piece->multiplicity % CVA_R(traits)(k).characteristic == 0) {
            CVA_R(poly_pow)(k, power, &piece->poly, piece->multiplicity);
            CVA_R(poly_swap)(&piece->poly, power);
            piece->multiplicity = 1;
        }
    }
}

/* A squarefree fibre proposes the irreducible factors, and any other fibre the squarefree ones. */
static cva_proposal CVA_R(propose_parts)(CVA_RING *k, cva_list *parts, const cva_mpoly *f,
                                         cva_search *search) {
    CVA_R(line) line = CVA_R(search_line)(k, search, f->vars - 1);
    CVA_R(layers) bottom = CVA_R(layers_read)(k, f, &line, 0);
    CVA_POLY *fibre = CVA_R(layers_fibre)(k, &bottom);
    cva_list *pieces = CVA_R(factors_new)(k);
    if (fibre->len - 1 < search->degree)
        return CVA_BAD_LINE;
    CVA_R(poly_make_monic)(k, fibre, fibre);
    CVA_R(poly_squarefree)(k, pieces, fibre);
    bool squarefree = CVA_R(factors_are_simple)(pieces);
    if (squarefree) {
        cva_list_truncate(CVA_R(context)(k), pieces, 0);
        CVA_R(poly_factor_squarefree)(k, pieces, fibre, 1);
        long *class_of = CVA_SCRATCH(CVA_R(context)(k), long, pieces->len);
        long classes = pieces->len == 1 ? 1 : CVA_R(search_classes)(k, class_of, f, &line, pieces, search);
        search->effort++;
        if (classes <= 1)
            return classes == 1 ? CVA_IRREDUCIBLE : CVA_BAD_LINE;
        CVA_R(factors_merge)(k, pieces, class_of);
    } else {
        CVA_R(pieces_fold_powers)(k, pieces);
        if (pieces->len == 1 && CVA_R(factors_are_simple)(pieces))
            return CVA_BAD_LINE;
    }
    CVA_R(factors_sort)(pieces);
    long count = CVA_R(lift_plan)(k, parts, pieces, f);
    if (!CVA_R(search_lift)(k, cva_part_at(parts, 0), f, &line, CVA_R(factor_at)(pieces, 0), count, NULL,
                            search))
        return CVA_BAD_LINE;
    return squarefree ? CVA_IRREDUCIBLE_PARTS : CVA_COPRIME_PARTS;
}
