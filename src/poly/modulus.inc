/* Arithmetic modulo a fixed monic polynomial of positive degree, over an exact backend, after over_ring.inc.
 * Operands are reduced unless the comment says otherwise, and an output may alias an input. */

typedef struct CVA_R(residues) {
    CVA_POLY *modulus;
    CVA_POLY *inverse; /* of the reversed modulus, as a series; NULL where long division is faster */
    long degree;
} CVA_R(residues);

/* The residues modulo a copy of f, in the current scope. */
static CVA_R(residues) * CVA_R(residues_new)(CVA_RING *k, const CVA_POLY *f) {
    enum { INVERSE_FROM = 12 };
    CVA_R(residues) *ring = CVA_NEW(CVA_R(context)(k), CVA_R(residues), 1);
    ring->modulus = CVA_R(polys_new)(k, 2);
    ring->degree = f->len - 1;
    CVA_R(poly_set)(k, ring->modulus, f);
    if (ring->degree >= INVERSE_FROM) {
        ring->inverse = ring->modulus + 1;
        CVA_R(poly_reverse)(k, ring->inverse, f, f->len);
        CVA_R(series_inverse)(k, ring->inverse, ring->inverse, ring->degree);
    }
    return ring;
}

/* Clears the top `count` <= degree terms of f, which lie above the degree. `work` has two polynomials. */
static void CVA_R(residue_reduce_top)(CVA_RING *k, CVA_POLY *f, long count, const CVA_R(residues) * ring,
                                      CVA_POLY *work) {
    long start = f->len - count - ring->degree;
    CVA_R(poly_slice)(k, work, f, f->len - count, f->len);
    CVA_R(poly_reverse)(k, work, work, count);
    CVA_R(series_mul)(k, work + 1, work, ring->inverse, count);
    CVA_R(poly_reverse)(k, work + 1, work + 1, count);
    CVA_R(series_mul)(k, work, work + 1, ring->modulus, ring->degree);
    CVA_R(vec_sub)(k, f->coeffs + start, f->coeffs + start, work->coeffs, work->len);
    CVA_R(poly_normalize)(k, f, f->len - count);
}

/* Reduces any f in place. */
static void CVA_R(residue_reduce)(CVA_RING *k, CVA_POLY *f, const CVA_R(residues) * ring) {
    long degree = ring->degree;
    if (ring->inverse && f->len > degree + 2) {
        cva_mark scope = cva_enter(CVA_R(context)(k));
        CVA_POLY *work = CVA_R(polys_new)(k, 2);
        while (f->len > degree + 2)
            CVA_R(residue_reduce_top)(k, f, cva_min(f->len - degree, degree), ring, work);
        cva_leave(CVA_R(context)(k), scope);
    }
    for (long top = f->len - 1; top >= degree; top--) {
        CVA_R(tick)(k, f->coeffs + top, degree);
        CVA_R(neg)(k, f->coeffs + top, f->coeffs + top);
        CVA_R(vec_addmul)(k, f->coeffs + top - degree, ring->modulus->coeffs, degree, f->coeffs + top);
    }
    CVA_R(poly_normalize)(k, f, cva_min(f->len, degree));
}

/* r = the quotient of any f by the modulus, with r not f. */
static void CVA_R(residue_quotient)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f,
                                    const CVA_R(residues) * ring) {
    long len = f->len - ring->degree;
    if (ring->inverse && len > 0 && len <= ring->degree) {
        CVA_R(poly_slice)(k, r, f, ring->degree, f->len);
        CVA_R(poly_reverse)(k, r, r, len);
        CVA_R(series_mul)(k, r, r, ring->inverse, len);
        CVA_R(poly_reverse)(k, r, r, len);
        return;
    }
    CVA_R(poly_fit)(k, r, len);
    for (long i = len - 1; i >= 0; i--) {
        long terms = cva_min(len - 1 - i, ring->degree);
        CVA_R(vec_dot)
        (k, r->coeffs + i, r->coeffs + i + 1, ring->modulus->coeffs + ring->degree - 1, -1, terms);
        CVA_R(sub)(k, r->coeffs + i, f->coeffs + i + ring->degree, r->coeffs + i);
        CVA_R(tick)(k, r->coeffs + i, terms);
    }
    r->len = cva_max(len, 0);
}

/* The operands need not be reduced. */
static void CVA_R(residue_mul)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_POLY *g,
                               const CVA_R(residues) * ring) {
    CVA_R(poly_mul)(k, r, f, g);
    CVA_R(residue_reduce)(k, r, ring);
}

/* r = f^exponent, with r not f. */
static void CVA_R(residue_pow)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, mpz_srcptr exponent,
                               const CVA_R(residues) * ring) {
    CVA_R(poly_set_si)(k, r, 1);
    for (long bit = cva_mpz_bits(exponent) - 1; bit >= 0; bit--) {
        CVA_R(residue_mul)(k, r, r, r, ring);
        if (mpz_tstbit(exponent, (mp_bitcnt_t)bit))
            CVA_R(residue_mul)(k, r, r, f, ring);
    }
}

/* r = x. */
static void CVA_R(poly_set_variable)(CVA_RING *k, CVA_POLY *r) {
    CVA_R(poly_set_si)(k, r, 1);
    CVA_R(poly_shift_up)(k, r, r, 1);
}

/* The powers of a residue g, for Brent and Kung's modular composition. */
typedef struct CVA_R(powers) {
    const CVA_R(residues) * ring;
    long count;
    CVA_T *table;   /* row i has coefficient i of g^0, ..., g^(count - 1) */
    CVA_POLY *next; /* g^count */
} CVA_R(powers);

/* A table in the current scope, of the size that suits about `uses` compositions. */
static CVA_R(powers) *
    CVA_R(powers_new)(CVA_RING *k, const CVA_POLY *g, long uses, const CVA_R(residues) * ring) {
    enum { MAX_TABLE_WORDS = 1 << 23 };
    CVA_R(powers) *powers = CVA_NEW(CVA_R(context)(k), CVA_R(powers), 1);
    long n = ring->degree, room = MAX_TABLE_WORDS / n / (CVA_R(words)(k, ring->modulus->coeffs + n) + 1);
    powers->ring = ring;
    powers->count = cva_min((long)sqrt((double)n * (double)uses), cva_min(n - 1, room)) + 1;
    powers->table = CVA_R(vec)(k, n * powers->count);
    powers->next = CVA_R(polys_new)(k, 1);
    CVA_R(poly_set_si)(k, powers->next, 1);
    for (long j = 0; j < powers->count; j++) {
        for (long i = 0; i < powers->next->len; i++)
            CVA_R(set)(k, powers->table + i * powers->count + j, powers->next->coeffs + i);
        CVA_R(residue_mul)(k, powers->next, powers->next, g, ring);
    }
    return powers;
}

/* r = f(g), for any f. Each block of f is a combination of the table's powers, and Horner's rule joins them.
 */
static void CVA_R(residue_compose)(CVA_RING *k, CVA_POLY *r, const CVA_POLY *f, const CVA_R(powers) * g) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    long n = g->ring->degree, count = (f->len + g->count - 1) / g->count;
    CVA_POLY *blocks = CVA_R(polys_new)(k, count);
    for (long j = 0; j < count; j++)
        CVA_R(poly_fit)(k, blocks + j, n);
    for (long i = 0; i < n; i++) {
        const CVA_T *row = g->table + i * g->count;
        CVA_R(tick)(k, row, f->len);
        for (long j = 0, start = 0; j < count; j++, start += g->count) {
            long len = cva_min(g->count, f->len - start);
            CVA_R(vec_dot)(k, blocks[j].coeffs + i, row, f->coeffs + start, 1, len);
        }
    }
    r->len = 0;
    for (long j = count - 1; j >= 0; j--) {
        CVA_R(poly_normalize)(k, blocks + j, n);
        CVA_R(residue_mul)(k, r, r, g->next, g->ring);
        CVA_R(poly_add)(k, r, r, blocks + j);
    }
    cva_leave(CVA_R(context)(k), scope);
}
