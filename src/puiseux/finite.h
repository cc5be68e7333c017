/* Newton-Puiseux over finite fields, and the primes modulo which a curve over Q keeps its trees. */
#ifndef CVA_PUISEUX_FINITE_H
#define CVA_PUISEUX_FINITE_H

#include "../poly/fp_matrix.h"
#include "cover.h"

#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#define CVA_B(name) cva_fp_##name
#define CVA_BASE cva_fp
#include "exact.inc"
#undef CVA_R
#undef CVA_T
#undef CVA_B
#undef CVA_BASE

static bool cva_fq_shortening_factor(const cva_fq_stage *stage, cva_fq *factor, long e) {
    (void)stage;
    (void)factor;
    (void)e;
    return false;
}

/* Writes the coordinates of f over the prime field into a column of zeros. */
static void cva_fq_tower_column(cva_fq_ring *k, cva_fp_mat matrix, long column, const cva_fq_poly *f) {
    for (long i = 0; i < f->len; i++)
        for (long j = 0; j < f->coeffs[i].len; j++)
            *cva_fp_mat_at(matrix, i * k->degree + j, column) = f->coeffs[i].coeffs[j];
}

/* Whether theta generates k[z] / (g), of degree n over the prime field. If so, the three results are theta^n,
 * the generator of k, and z, as polynomials in theta. */
static bool cva_fq_tower_flatten(cva_fq_ring *k, cva_fq *results, const cva_fq_poly *g,
                                 const cva_fq_poly *theta) {
    cva_mark scope = cva_enter(cva_fq_context(k));
    long n = k->degree * (g->len - 1);
    cva_fp_mat system = cva_fp_mat_new(k->base, n, n + 3);
    cva_fq_poly *power = cva_fq_polys_new(k, 1);
    cva_fq_poly_set_si(k, power, 1);
    for (long i = 0; i <= n; i++) {
        cva_fq_tower_column(k, system, i, power);
        cva_fq_poly_mul(k, power, power, theta);
        cva_fq_poly_divrem(k, NULL, power, power, g);
    }
    *cva_fp_mat_at(system, 1, n + 1) = *cva_fp_mat_at(system, k->degree, n + 2) = 1;
    bool generates = cva_fp_mat_reduced_echelon(k->base, system, n).rank == n;
    for (long j = 0; generates && j < 3; j++)
        for (long i = n - 1; i >= 0; i--)
            cva_fp_poly_set_coefficient(k->base, results + j, i, cva_fp_mat_at(system, i, n + j));
    cva_leave(cva_fq_context(k), scope);
    return generates;
}

/* Among the z + u(t), as the digits of a counter run through the coefficients of u, some generate. */
static void cva_fq_tower_generator(cva_fq_ring *k, cva_fq *results, const cva_fq_poly *g) {
    long n = k->degree * (g->len - 1);
    cva_fq_poly *theta = cva_fq_polys_new(k, 1);
    cva_fp *digits = cva_fp_vec(k->base, k->degree);
    cva_fq_poly_set_variable(k, theta);
    for (uint64_t turn = 1; !cva_fq_tower_flatten(k, results, g, theta); turn++) {
        uint64_t rest = turn;
        for (long i = 1; i < k->degree; i++, rest /= k->base->p)
            digits[i] = rest % k->base->p;
        cva_fq_set_vec(k, theta->coeffs, digits, k->degree);
    }
    digits[0] = 1;
    cva_fq_neg(k, results, results);
    cva_fp_poly_set_coefficient(k->base, results, n, digits);
}

/* The field of a root of a monic irreducible polynomial, in the current scope. */
static cva_fq_ring *cva_centre_finite_field(curvealg_ctx *c, const cva_z_poly *centre, uint64_t p) {
    cva_fp_ring *base = cva_prime_field(c, p).fq->base;
    cva_fp_poly *modulus = cva_fp_polys_new(base, 1);
    cva_fp_poly_set_z(base, modulus, centre);
    return cva_fq_ring_new(base, modulus, true);
}

/* The tree of f over a root of a monic irreducible polynomial, in the current scope. It is NULL if f is not
 * squarefree and primitive there. */
static cva_polygon_tree *cva_modular_tree(cva_fp_ring *base, const cva_zx_poly *f,
                                          const cva_fp_poly *centre) {
    cva_fq_ring *k = cva_fq_ring_new(base, centre, true);
    cva_fq_expansion job = cva_fq_expansion_make(k, false);
    return cva_fq_expand(k, &job, f) ? job.tree : NULL;
}

/* Poteaux's criterion for the roots of a squarefree polynomial. Write the resultant R as a product of factors
 * of that polynomial, times a cofactor that is prime to it. A prime above the degree in y is good if those
 * roots stay finite and distinct, and the cofactor stays prime to them. Then at each root x0 the lowest
 * coefficient of R(x0 + x) is a unit, and the tree there survives if the curve stays primitive.
 *
 * With all the roots of R the cofactor is a constant, and this is the global criterion. The leading
 * coefficient of R is then a unit, so it covers infinity too. */
typedef struct cva_prime_search {
    curvealg_prime_choice choice;
    const cva_z_poly *centres, *cofactor; /* unused by the Monte Carlo choice */
    long degree;
    uint64_t last;
} cva_prime_search;

/* For an irreducible centre, or with NULL for all critical points. In the current scope. */
static cva_prime_search cva_prime_search_make(curvealg_ctx *c, const cva_sheeted *cover,
                                              const cva_z_poly *centre, curvealg_prime_choice choice) {
    cva_z_poly *cofactor = cva_z_polys_new(c, 2), *other = cofactor + 1;
    cva_prime_search search = {choice, centre ? centre : other, cofactor, cover->f->len - 1, 0};
    if (choice == CURVEALG_PRIME_MONTE_CARLO)
        return search;
    const cva_z_poly *resultant = cva_sheeted_resultant(c, cover);
    if (centre) {
        long zeros =
            centre->len == 2 && mpz_sgn(centre->coeffs) == 0 ? cva_z_poly_valuation(c, resultant) : 0;
        cva_z_poly_slice(c, cofactor, resultant, zeros, resultant->len);
        while (cva_z_poly_divides(c, other, cofactor, centre) == CURVEALG_YES)
            cva_z_poly_swap(cofactor, other);
    } else {
        cva_z_poly_squarefree_part(c, other, resultant);
        cva_z_poly_set_vec(c, cofactor, cva_z_poly_lead(resultant), 1);
    }
    return search;
}

static bool cva_prime_is_good(cva_fp_ring *k, const cva_prime_search *search) {
    cva_mark scope = cva_enter(k->ctx);
    cva_fp_poly *centres = cva_fp_polys_new(k, 2), *common = centres + 1;
    cva_fp_poly_set_z(k, centres, search->centres);
    cva_fp_poly_set_z(k, common, search->cofactor);
    bool good = k->p > (uint64_t)search->degree && centres->len == search->centres->len && common->len > 0 &&
                (centres->len == 1 || cva_fp_poly_is_squarefree(k, centres)) &&
                cva_fp_poly_gcd(k, common, common, centres) && common->len == 1;
    cva_leave(k->ctx, scope);
    return good;
}

/* Uniform among the primes of `bits` bits. */
static uint64_t cva_uniform_prime(curvealg_ctx *c, int bits) {
    uint64_t p = 0;
    while (!cva_is_prime(c, p))
        p = cva_random(c) >> (64 - bits) | UINT64_C(1) << (bits - 1) | 1;
    return p;
}

/* The next prime that the search accepts. The bad primes divide one integer B, so at most log2(B) / 61 of the
 * more than 5 10^16 primes of 62 bits are bad. The Las Vegas choice starts with primes that multiply faster.
 */
static cva_fp_ring cva_prime_search_next(curvealg_ctx *c, cva_prime_search *search) {
    enum { SHORT_BITS = 28, LONG_BITS = 62 };
    for (;;) {
        if (search->choice == CURVEALG_PRIME_DETERMINISTIC)
            search->last = cva_next_prime(c, search->last ? search->last : (uint64_t)search->degree);
        else if (search->choice == CURVEALG_PRIME_LAS_VEGAS && search->last == 0)
            search->last = cva_uniform_prime(c, SHORT_BITS);
        else
            search->last = cva_uniform_prime(c, LONG_BITS);
        cva_fp_ring k = cva_fp_ring_make(c, search->last);
        if (search->choice == CURVEALG_PRIME_MONTE_CARLO || cva_prime_is_good(&k, search))
            return k;
    }
}

/* The tree modulo p over a root of least degree of the centre, in the current scope; or NULL. */
static cva_polygon_tree *cva_reduced_tree(cva_fp_ring *k, const cva_sheeted *cover,
                                          const cva_z_poly *centre) {
    cva_fp_poly *image = cva_fp_polys_new(k, 1);
    cva_list *factors = cva_fp_factors_new(k);
    cva_fp_poly_set_z(k, image, centre);
    if (image->len < centre->len)
        return NULL;
    cva_fp_poly_factor(k, factors, image);
    cva_fp_factors_sort(factors);
    return cva_modular_tree(k, cover->f, &cva_fp_factor_at(factors, 0)->poly);
}

/* The tree over each root of an irreducible centre, in the current scope: conjugate points have the same.
 * Sets the prime at which it was found. */
static cva_polygon_tree *cva_centre_tree(curvealg_ctx *c, uint64_t *prime, const cva_sheeted *cover,
                                         const cva_z_poly *centre, curvealg_prime_choice choice) {
    cva_polygon_tree *tree = NULL;
    cva_fp_ring *k = CVA_NEW(c, cva_fp_ring, 1);
    if (cover->p) {
        *k = cva_fp_ring_make(c, cover->p);
        tree = cva_reduced_tree(k, cover, centre);
        cva_assert(c, tree != NULL, "the roots of a squarefree curve separate");
    } else {
        for (cva_prime_search search = cva_prime_search_make(c, cover, centre, choice); !tree;) {
            *k = cva_prime_search_next(c, &search);
            tree = cva_reduced_tree(k, cover, centre);
        }
    }
    *prime = k->p;
    return tree;
}

static void cva_check_prime_choice(curvealg_ctx *c, curvealg_prime_choice choice, uint64_t modulus) {
    cva_check_modulus(c, modulus);
    if ((unsigned)choice > CURVEALG_PRIME_DETERMINISTIC)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no choice of primes number %d", (int)choice);
    if (modulus && choice != CURVEALG_PRIME_LAS_VEGAS)
        cva_fail(c, CURVEALG_BAD_INPUT, "no prime is chosen when the modulus is given");
}

#endif
