/* Polynomials built from chosen complex roots, and exact checks of discs against them. Include internal.h
 * first. */
#ifndef TESTS_PLANTED_ROOTS_H
#define TESTS_PLANTED_ROOTS_H

enum { MOST_ROOTS = 40 };

/* Distinct Gaussian rationals with multiplicities, and a polynomial re + i im that has exactly these roots.
 */
typedef struct planted {
    cva_q *x, *y;
    long multiplicities[MOST_ROOTS], count;
    cva_z_poly *re, *im;
} planted;

static planted planted_make(curvealg_ctx *c) {
    planted p = {cva_q_vec(c, MOST_ROOTS), cva_q_vec(c, MOST_ROOTS), {0}, 0, NULL, NULL};
    p.re = cva_z_polys_new(c, 2);
    p.im = p.re + 1;
    cva_z_poly_set_si(c, p.re, 1);
    return p;
}

/* Adds the root that stands at index `count`, unless it is there already. */
static void plant(curvealg_ctx *c, planted *p, long multiplicity) {
    const cva_q *x = p->x + p->count, *y = p->y + p->count;
    for (long i = 0; i < p->count; i++)
        if (mpq_equal(p->x + i, x) && mpq_equal(p->y + i, y))
            return;
    cva_z_poly *real = cva_z_polys_new(c, 3), *imaginary = real + 1, *next = real + 2;
    cva_z *t = cva_z_vec(c, 3);
    mpz_submul(t, mpq_numref(x), mpq_denref(y));
    mpz_mul(t + 1, mpq_denref(x), mpq_denref(y));
    mpz_submul(t + 2, mpq_numref(y), mpq_denref(x));
    cva_z_poly_set_vec(c, real, t, 2);
    cva_z_poly_set_vec(c, imaginary, t + 2, 1);
    p->multiplicities[p->count++] = multiplicity;
    while (multiplicity-- > 0) {
        cva_z_poly_mul(c, next, p->re, real);
        cva_z_poly_addmul(c, next, p->im, imaginary, -1);
        cva_z_poly_mul(c, p->im, p->im, real);
        cva_z_poly_addmul(c, p->im, p->re, imaginary, 1);
        cva_z_poly_swap(p->re, next);
    }
}

static long random_between(curvealg_ctx *c, long least, long most) {
    return least + (long)cva_random_below(c, (uint64_t)(most - least + 1));
}

/* A small fraction times 2^scale. */
static void random_fraction(curvealg_ctx *c, cva_q *r, long scale) {
    mpq_set_si(r, random_between(c, -9, 9), (unsigned long)random_between(c, 1, 7));
    mpq_canonicalize(r);
    (scale < 0 ? mpq_div_2exp : mpq_mul_2exp)(r, r, (mp_bitcnt_t)labs(scale));
}

/* Roots at scales up to 2^range, some of them very near the one before. */
static planted random_planted(curvealg_ctx *c, long roots, long range, long most_multiplicity, bool real) {
    planted p = planted_make(c);
    for (long scale = 0; p.count < roots;) {
        cva_q *x = p.x + p.count, *y = p.y + p.count;
        long multiplicity = random_between(c, 0, 3) ? 1 : random_between(c, 1, most_multiplicity);
        bool clustered = p.count > 0 && random_between(c, 0, 2) == 0;
        scale = clustered ? scale - random_between(c, 0, 150) : random_between(c, -range, range);
        random_fraction(c, x, scale);
        random_fraction(c, y, scale);
        if (random_between(c, 0, 2) == 0)
            mpq_set_si(y, 0, 1);
        if (clustered) {
            mpq_add(x, x, x - 1);
            mpq_add(y, y, y - 1);
        }
        plant(c, &p, multiplicity);
        mpq_set(p.x + p.count, x);
        mpq_neg(p.y + p.count, y);
        if (real)
            plant(c, &p, multiplicity);
    }
    return p;
}

/* In exact arithmetic. */
static bool disc_holds(curvealg_ctx *c, const cva_cball *disc, const cva_q *x, const cva_q *y) {
    cva_mark scope = cva_enter(c);
    cva_q *t = cva_q_vec(c, 3);
    cva_ball *radius = cva_ball_vec(cva_ball_ring_new(c, CVA_MAG_BITS), 1);
    cva_mag_get_mpfr(radius->mid, disc->rad);
    mpfr_get_q(t, disc->re);
    mpfr_get_q(t + 1, disc->im);
    mpfr_get_q(t + 2, radius->mid);
    mpq_sub(t, t, x);
    mpq_sub(t + 1, t + 1, y);
    for (int i = 0; i < 3; i++)
        mpq_mul(t + i, t + i, t + i);
    mpq_add(t, t, t + 1);
    bool holds = mpq_cmp(t, t + 2) <= 0;
    cva_leave(c, scope);
    return holds;
}

/* Each root is in exactly one disc, and each disc counts what it holds. */
static void check_enclosures(curvealg_ctx *c, const cva_complex_roots *roots, const planted *p) {
    long homes[MOST_ROOTS] = {0};
    for (long i = 0; i < cva_complex_roots_count(roots); i++) {
        const cva_complex_root *root = cva_complex_roots_at(roots, i);
        long held = 0;
        for (long j = 0; j < p->count; j++) {
            if (disc_holds(c, &root->disc, p->x + j, p->y + j)) {
                held += p->multiplicities[j];
                homes[j]++;
                CHECK(!root->is_real || mpq_sgn(p->y + j) == 0);
            }
        }
        CHECK(held == root->multiplicity);
    }
    for (long j = 0; j < p->count; j++)
        CHECK(homes[j] == 1);
}

static void check_isolation(curvealg_ctx *c, const cva_complex_roots *roots, const planted *p, long bits) {
    long real = 0;
    check_enclosures(c, roots, p);
    if (!CHECK(cva_complex_roots_count(roots) == p->count))
        return;
    for (long i = 0; i < p->count; i++) {
        CHECK(cva_cball_relative_bits(&cva_complex_roots_at(roots, i)->disc) >= bits);
        real += cva_complex_roots_at(roots, i)->is_real - (mpq_sgn(p->y + i) == 0);
    }
    CHECK(real == 0 || p->im->len > 0);
}

#endif
