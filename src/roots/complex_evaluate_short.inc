/* The recurrence of complex_evaluate.h at a point of one limb, as nearly all nodes are, in a single pass over
 * the limbs.
 *
 * Numbers are in two's complement, and b_(k+1) and b_(k+2) are shifted, exactly, to the unit of b_k. If x < 0
 * the point is -w and the coefficients alternate, so both multipliers are unsigned. A step cuts a_k and the
 * sum of the products, and takes the complement of b_(k+2) for its negative: less than 1 + 1 + |w|^2 units in
 * all. */
#if defined(__SIZEOF_INT128__) && GMP_NUMB_BITS == 64

__extension__ typedef unsigned __int128 cva_two_limbs;

/* The last two terms are below B^width / 8 in size, and their signs extend over two more limbs. */
typedef struct cva_short_terms {
    mp_limb_t *newer, *older;
    long width, capacity;
} cva_short_terms;

static inline mp_limb_t cva_limb_sign(mp_limb_t a) {
    return -(a >> 63);
}

/* Multiplies the terms by B^shift, for a shift of 0 or 1, and gives them `width` limbs, which must hold them.
 */
static void cva_short_terms_resize(curvealg_ctx *c, cva_short_terms *b, long shift, long width) {
    mp_limb_t *from[2] = {b->newer, b->older};
    if (width + 2 > b->capacity) {
        cva_limit_numbers(c, 8, 64.0 * (double)width);
        b->capacity = 2 * width + 8;
        b->newer = CVA_SCRATCH(c, mp_limb_t, 2 * b->capacity);
        b->older = b->newer + b->capacity;
    }
    for (int term = 0; term < 2; term++) {
        mp_limb_t *to = term ? b->older : b->newer;
        for (long i = width + 1; i >= 0; i--)
            to[i] = i < shift ? 0 : from[term][cva_min(i - shift, b->width)];
    }
    b->width = width;
}

/* Limb i of |a|, or 0 outside it. */
static inline mp_limb_t cva_limb_at(const mp_limb_t *limbs, long size, int64_t i) {
    return (uint64_t)i < (uint64_t)size ? limbs[i] : 0;
}

/* older <- a 2^shift, negated if `negate`, + linear newer / B - norm older / B^2; then the two change places.
 */
static inline void cva_short_terms_step(cva_short_terms *b, const mp_limb_t *multipliers, mpfr_srcptr a,
                                        int64_t shift, bool negate) {
    const mp_limb_t linear = multipliers[0], low = multipliers[1], high = multipliers[2];
    const mp_limb_t *newer = b->newer, *limbs = (const mp_limb_t *)mpfr_custom_get_significand(a);
    mp_limb_t *older = b->older, flip = -(mp_limb_t)((mpfr_signbit(a) != 0) != negate);
    long size = mpfr_zero_p(a) ? 0 : (mpfr_get_prec(a) - 1) / 64 + 1, width = b->width;
    int64_t dropped = size ? 64 * size - mpfr_get_exp(a) - shift : 0; /* bits of the limbs */
    int64_t bits = dropped & 63, next = (dropped - bits) / 64;
    mp_limb_t below = cva_limb_at(limbs, size, next++);

    cva_two_limbs u = (cva_two_limbs)low * ~older[1] + (mp_limb_t)((cva_two_limbs)low * ~older[0] >> 64);
    cva_two_limbs v = (cva_two_limbs)high * ~older[0] + (mp_limb_t)u;
    cva_two_limbs w = (cva_two_limbs)linear * newer[0] + (mp_limb_t)v;
    mp_limb_t carry = flip & 1;
    for (long i = 0; i < width; i++) {
        mp_limb_t above = cva_limb_at(limbs, size, next++),
                  term = (below >> bits | above << 1 << (63 - bits)) ^ flip;
        u = (cva_two_limbs)low * ~older[i + 2] + (mp_limb_t)(u >> 64);
        v = (cva_two_limbs)high * ~older[i + 1] + (mp_limb_t)(v >> 64) + (mp_limb_t)u;
        w = (cva_two_limbs)linear * newer[i + 1] + (mp_limb_t)(w >> 64) + (mp_limb_t)v;
        mp_limb_t partial = term + (mp_limb_t)w, sum = partial + carry;
        carry = (mp_limb_t)(partial < term) + (mp_limb_t)(sum < partial);
        older[i] = sum;
        below = above;
    }
    older[width] = older[width + 1] = cva_limb_sign(older[width - 1]);
    b->older = b->newer;
    b->newer = older;
}

/* Whether a term has less than B^width / 8 in size, given that it is below B^(width + 1) / 2. */
static inline bool cva_short_term_fits(const mp_limb_t *term, long width) {
    return (term[width - 1] + ((mp_limb_t)1 << 60)) >> 61 == 0 &&
           term[width] == cva_limb_sign(term[width - 1]);
}

static void cva_mpz_set_twos_complement(cva_z *r, const mp_limb_t *limbs, long width) {
    bool negative = limbs[width - 1] >> 63;
    if (negative)
        mpn_neg(mpz_limbs_write(r, width), limbs, width);
    else
        mpn_copyi(mpz_limbs_write(r, width), limbs, width);
    mpz_limbs_finish(r, negative ? -width : width);
}

/* As cva_recurrence_run, or returns false if the point is too long. With a_k also below B^width / 8, and
 * multipliers of at most 1/2 and 1/8, b_k is below B^width / 4. */
static bool cva_recurrence_run_short(curvealg_ctx *c, cva_z *result, const cva_recurrence *e,
                                     const cva_cball_poly *f, bool imaginary) {
    if (e->limbs > 1)
        return false;
    mp_limb_t multipliers[3] = {mpz_getlimbn(e->linear, 0), mpz_getlimbn(e->norm, 0),
                                mpz_getlimbn(e->norm, 1)};
    mp_limb_t zero = 0;
    cva_short_terms b = {&zero, &zero, 0, 0};
    bool alternate = mpz_sgn(e->linear) < 0;
    long level = cva_recurrence_level(e, f->len - 1);
    cva_short_terms_resize(c, &b, 0, 1);
    for (long k = f->len - 1; k >= 0; k--) {
        mpfr_srcptr a = imaginary ? f->coeffs[k].im : f->coeffs[k].re;
        int64_t shift = cva_recurrence_shift(e, k), bits = mpfr_zero_p(a) ? 0 : mpfr_get_exp(a) + shift + 3;
        if (cva_recurrence_level(e, k) < level) {
            long width = b.width;
            while (width > 1 && cva_short_term_fits(b.newer, width - 1) &&
                   cva_short_term_fits(b.older, width - 1))
                width--;
            cva_tick(c, 256 * width);
            cva_short_terms_resize(c, &b, 1, width + 1);
            level--;
        }
        if (bits > 64 * (int64_t)b.width) {
            cva_limit_bits(c, (double)bits);
            cva_short_terms_resize(c, &b, 0, (long)(bits / 64) + 1);
        }
        cva_short_terms_step(&b, multipliers, a, shift, alternate && k % 2);
        if (!cva_short_term_fits(b.newer, b.width))
            cva_short_terms_resize(c, &b, 0, b.width + 1);
    }
    cva_mpz_set_twos_complement(result, b.newer, b.width);
    cva_mpz_set_twos_complement(result + 1, b.older, b.width);
    if (alternate)
        mpz_neg(result + 1, result + 1);
    return true;
}

#else

static inline bool cva_recurrence_run_short(curvealg_ctx *c, cva_z *result, const cva_recurrence *e,
                                            const cva_cball_poly *f, bool imaginary) {
    (void)c, (void)result, (void)e, (void)f, (void)imaginary;
    return false;
}

#endif
