/* Between an exact absolute factor and approximations of its conjugates, which are polynomials in I. */
#ifndef CVA_FACTOR_CONJUGATES_API_H
#define CVA_FACTOR_CONJUGATES_API_H

#include "factor_api.h"

/* The variables of a factorization's input, and then I. */
static cva_names cva_names_with_i(curvealg_ctx *c, cva_names with_generator) {
    cva_names variables = {with_generator.at, with_generator.count - 1};
    if (cva_names_find(variables, "I") >= 0)
        cva_fail(c, CURVEALG_BAD_INPUT,
                 "the name I is needed for the imaginary unit, so it cannot be a variable");
    return cva_names_ending_in(c, variables, "I");
}

/* r = g at a root, rounded to multiples of 2^unit. Returns false unless each coefficient's radius is at most
 * that too; then each is off by less than 2.5 times it. */
static bool cva_conjugate_at(cva_cball_ring *k, cva_mpoly *r, const cva_mpoly *g, const cva_cball *root,
                             long unit) {
    curvealg_ctx *c = k->ctx;
    long len = cva_mpoly_degree(g, g->vars - 1) + 1;
    cva_cball *value = cva_cball_vec(k, len + 2), *term = value + 1, *powers = value + 2;
    cva_ball *parts = cva_ball_vec(k, 2);
    cva_dyadic *rounded = cva_dyadics_new(c, 1);
    cva_z *digits = cva_z_vec(c, 1);
    cva_cball_set_si(k, powers, 1);
    for (long j = 1; j < len; j++)
        cva_cball_mul(k, powers + j, powers + j - 1, root);
    cva_mpoly_truncate(r, 0);
    for (long i = 0; i < cva_mpoly_len(g);) {
        const uint32_t *monomial = cva_mpoly_monomial(g, i);
        cva_cball_set_si(k, value, 0);
        cva_ball_set_si(k, parts + 1, 0);
        for (long end = cva_kpoly_run_end(g, i); i < end; i++) {
            cva_cball_tick(k, value, 8);
            cva_ball_set_mpq(k, parts, cva_mpoly_coefficient(g, i));
            cva_cball_set_parts(k, term, parts, parts + 1);
            cva_cball_vec_addmul(k, value, powers + cva_kpoly_power_at(g, i), 1, term);
        }
        if (cva_mag_cmp(value->rad, cva_mag_make(1, unit)) > 0)
            return false;
        cva_cball_get_parts(k, parts, parts + 1, value);
        for (int part = 1; part >= 0; part--) {
            cva_ball_get_fixed(digits, parts + part, unit);
            cva_dyadic_set_mpz(rounded, digits, unit);
            cva_dyadic_get_mpq(cva_mpoly_push(c, r, monomial), rounded);
            cva_mpoly_monomial(r, cva_mpoly_len(r) - 1)[r->vars - 1] = (uint32_t)part;
        }
    }
    cva_mpoly_drop_zeros(r);
    return true;
}

static void cva_factorization_conjugates(curvealg_ctx *c, curvealg_poly_list **result,
                                         const curvealg_factorization *factors, size_t index, size_t bits) {
    cva_require(c, result, "conjugates");
    cva_require(c, factors, "factors");
    if (index >= (size_t)factors->count)
        cva_fail(c, CURVEALG_BAD_INPUT, "there is no factor %zu among %ld", index, factors->count);
    const cva_published_factor *factor = factors->factors + index;
    if (!factor->field || factors->modulus)
        cva_fail(c, CURVEALG_BAD_INPUT, "only an absolute factor over Q has complex conjugates");
    cva_z_poly *q = cva_z_polys_new(c, 1);
    cva_poly_get_z(c, q, factor->field);
    const cva_mpoly *g = factor->poly->sparse;
    cva_limit_numbers(c, 2.0 * (double)q->len * (double)cva_mpoly_len(g), (double)bits);
    curvealg_poly_list *list = cva_poly_list_new(c, q->len - 1, cva_names_with_i(c, factor->poly->names));
    bool accurate = false;
    for (long precision = (long)bits + cva_mpoly_bits(g) + 64; !accurate; precision *= 2) {
        cva_mark turn = cva_enter(c);
        cva_cball_ring *k = cva_ball_ring_new(c, precision);
        const cva_cball *roots = cva_z_poly_root_discs(k, q);
        accurate = true;
        for (long i = 0; i < list->count && accurate; i++)
            accurate = cva_conjugate_at(k, list->items[i]->sparse, g, roots + i, -(long)bits - 2);
        cva_leave(c, turn);
    }
    *result = list;
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_factorization_conjugates(curvealg_ctx *ctx,
                                                               curvealg_poly_list **conjugates,
                                                               const curvealg_factorization *factors,
                                                               size_t index, size_t bits) {
    CVA_ENTRY(ctx, cva_factorization_conjugates(ctx, conjugates, factors, index, bits));
}

/* The user's approximations, over the union of their monomials. */
typedef struct cva_approximations {
    cva_mpoly **polys; /* in I last */
    long count;
    cva_exponent_set monomials; /* number 0 is the leading monomial of a true factor */
    long bits;
} cva_approximations;

static cva_approximations cva_approximations_read(curvealg_ctx *c, const cva_factor_input *input,
                                                  const curvealg_poly *const *conjugates, long count) {
    cva_names names = cva_names_with_i(c, input->names);
    cva_approximations r = {CVA_NEW(c, cva_mpoly *, count), count, cva_exponent_set_make(c, names.count - 1),
                            0};
    uint32_t *lead = CVA_NEW(c, uint32_t, names.count);
    for (long v = 0; v < names.count - 1; v++)
        lead[v] = cva_mpoly_monomial(input->f, 0)[v] / (uint32_t)count;
    cva_exponent_set_find(c, &r.monomials, lead);
    for (long i = 0; i < count; i++) {
        cva_require(c, conjugates[i], "conjugates[i]");
        if (cva_names_union(c, names, cva_poly_used_names(c, conjugates[i])).count > names.count)
            cva_fail(c, CURVEALG_BAD_INPUT, "approximate factor %ld has a variable that the polynomial lacks",
                     i + 1);
        r.polys[i] = cva_poly_in_names(c, conjugates[i], names);
        r.bits = cva_max(r.bits, cva_mpoly_bits(r.polys[i]));
        for (long j = 0; j < cva_mpoly_len(r.polys[i]); j++)
            cva_exponent_set_find(c, &r.monomials, cva_mpoly_monomial(r.polys[i], j));
    }
    return r;
}

/* The discs of the coefficients, with each factor scaled to the leading coefficient `lead`, laid out as
 * conjugates.h expects. In the current scope; NULL if a leading coefficient may be 0. */
static cva_cball *cva_approximations_enclose(cva_cball_ring *k, cva_approximations *given, const cva_z *lead,
                                             mpq_srcptr tolerance) {
    long s = given->count, terms = given->monomials.keys->len;
    cva_limit_numbers(k->ctx, 2.0 * (double)s * (double)terms, (double)k->precision);
    cva_cball *values = cva_cball_vec(k, terms * s + 2), *term = values + terms * s, *scale = term + 1;
    cva_ball *parts = cva_ball_vec(k, 2);
    cva_ball_set_mpq(k, parts, tolerance);
    for (long j = 0; j < terms * s; j++)
        values[j].rad = cva_ball_upper(parts);
    for (long i = 0; i < s; i++) {
        const cva_mpoly *g = given->polys[i];
        for (long j = 0; j < cva_mpoly_len(g); j++) {
            cva_cball *value =
                values + i + s * cva_exponent_set_find(k->ctx, &given->monomials, cva_mpoly_monomial(g, j));
            long power = cva_kpoly_power_at(g, j);
            cva_ball_set_mpq(k, parts + power % 2, cva_mpoly_coefficient(g, j));
            cva_ball_set_si(k, parts + 1 - power % 2, 0);
            cva_cball_set_parts(k, term, parts, parts + 1);
            (power % 4 < 2 ? cva_cball_add : cva_cball_sub)(k, value, value, term);
        }
        cva_cball_set_mpz(k, scale, lead);
        if (cva_cball_div(k, term, scale, values + i) != CURVEALG_YES)
            return NULL;
        for (long j = 1; j < terms; j++)
            cva_cball_mul(k, values + j * s + i, values + j * s + i, term);
        cva_cball_set(k, values + i, scale);
    }
    return values;
}

/* Replaces the part, which is irreducible over Q, by the factor that the approximations enclose. By Gauss's
 * lemma a factor with the leading coefficient of the part has algebraic integers as coefficients. */
static void cva_factor_from_approximations(curvealg_ctx *c, cva_part *part, cva_approximations *given,
                                           mpq_srcptr tolerance) {
    const cva_z *lead = mpq_numref(cva_mpoly_coefficient(&part->poly, 0));
    long s = given->count, size = given->bits + cva_mpz_bits(lead) + 8;
    cva_limit_bits(c, (double)(s + 2) * (double)size);
    cva_cball_ring *k = cva_ball_ring_new(c, (s + 2) * size + 256);
    const cva_cball *values = cva_approximations_enclose(k, given, lead, tolerance);
    cva_exact_numbers numbers = cva_exact_numbers_make(c, given->monomials.keys->len);
    curvealg_truth exact = values ? cva_conjugates_make_exact(k, &numbers, values, s) : CURVEALG_UNKNOWN;
    if (exact == CURVEALG_UNKNOWN)
        cva_fail(c, CURVEALG_UNDECIDED,
                 "the tolerance is too wide to determine %ld distinct conjugate factors", s);
    cva_mpoly *g = cva_mpolys_new(c, 1, part->poly.vars);
    cva_kpoly_set_numbers(c, g, &given->monomials, &numbers);
    if (exact == CURVEALG_NO || !cva_z_poly_is_irreducible(c, numbers.minimal) ||
        !cva_absolute_accept(cva_exact_numbers_field(c, &numbers), part, g))
        cva_fail(c, CURVEALG_NO_ANSWER, "no conjugate factors of the polynomial lie within the tolerance");
}

static void cva_factor_from_conjugates(curvealg_ctx *c, curvealg_factorization **result,
                                       const curvealg_poly *f, const curvealg_poly *const *conjugates,
                                       size_t count, mpq_srcptr tolerance) {
    cva_require(c, result, "factors");
    cva_require(c, conjugates, "conjugates");
    cva_require(c, tolerance, "tolerance");
    curvealg_factorization_options options = cva_factor_options(c, NULL);
    cva_factor_input input = cva_factor_input_make(c, f, &options);
    long degree = cva_kpoly_degree(input.f);
    if (mpq_sgn(tolerance) < 0 || mpz_sgn(mpq_denref(tolerance)) <= 0)
        cva_fail(c, CURVEALG_BAD_INPUT, "the tolerance must be a rational number of at least 0");
    if (count < 2 || count > (size_t)degree || degree % (long)count != 0)
        cva_fail(c, CURVEALG_BAD_INPUT,
                 "the number of conjugates, %zu, must exceed 1 and divide the degree, %ld", count, degree);
    cva_approximations given = cva_approximations_read(c, &input, conjugates, (long)count);
    if (!cva_field_is_irreducible(&input.field, input.f))
        cva_fail(c, CURVEALG_BAD_INPUT,
                 "the polynomial is reducible over Q, so its factors are not all conjugate");
    cva_list *parts = cva_parts_new(c);
    cva_mpoly *normalized = cva_mpolys_new(c, 1, input.f->vars);
    cva_mpoly_set(c, normalized, input.f);
    cva_field_normalize(&input.field, normalized);
    cva_mpoly_set(c, &cva_parts_push(c, parts, input.f->vars, 1)->poly, normalized);
    cva_factor_from_approximations(c, cva_part_at(parts, 0), &given, tolerance);
    long m = degree / (long)count;
    if (m > 1 && cva_absolute_degree(c, normalized, m) != m)
        cva_fail(c, CURVEALG_NO_ANSWER, "these are conjugate factors, but they split further");
    *result = cva_factorization_new(c, &input, parts, true);
}

CVA_COLD
CURVEALG_API curvealg_status curvealg_factorization_of_conjugates(curvealg_ctx *ctx,
                                                                  curvealg_factorization **factors,
                                                                  const curvealg_poly *f, size_t count,
                                                                  const curvealg_poly *const *conjugates,
                                                                  mpq_srcptr tolerance) {
    CVA_ENTRY(ctx, cva_factor_from_conjugates(ctx, factors, f, conjugates, count, tolerance));
}

#endif
