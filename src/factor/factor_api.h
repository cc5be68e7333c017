/* The public factorization and the test of irreducibility. */
#ifndef CVA_FACTOR_FACTOR_API_H
#define CVA_FACTOR_FACTOR_API_H

#include "factor_input.h"
#include "irreducible.h"

typedef struct cva_published_factor {
    curvealg_poly *poly, *field;
    long multiplicity;
} cva_published_factor;

struct curvealg_factorization {
    curvealg_poly *unit;
    cva_published_factor *factors;
    long count;
    uint64_t modulus;
};

/* The field of an absolute factor, in the current scope. */
static cva_field cva_part_field(const cva_field *k, const cva_part *part) {
    if (k->p == 0)
        return cva_field_of_nf(cva_nf_ring_new(k->ctx, &part->field, true));
    cva_fp_poly *modulus = cva_fp_polys_new(k->fq->base, 1);
    cva_fp_poly_set_q(k->fq->base, modulus, &part->field);
    return cva_field_of_fq(cva_fq_ring_new(k->fq->base, modulus, true));
}

/* Replaces an irreducible part over a prime field by one of its absolute factors, and sets its field. In one
 * variable that is the variable minus a root. */
static void cva_make_absolute(const cva_field *k, cva_part *part, curvealg_factor_method method) {
    curvealg_ctx *c = k->ctx;
    cva_mark scope = cva_enter(c);
    cva_mpoly *f = &part->poly;
    long variable = 0, degree = cva_kpoly_degree(f);
    cva_shear shear;
    if (degree == 1) {
        cva_q_poly_set_variable(c, &part->field);
    } else if (cva_kpoly_count_variables(f, &variable) == 1) {
        for (long i = 0; i < cva_mpoly_len(f); i++)
            cva_q_poly_set_coefficient(c, &part->field, cva_kpoly_degree_at(f, i),
                                       cva_mpoly_coefficient(f, i));
        cva_q_poly_make_monic(c, &part->field, &part->field);
        cva_mpoly_set_si(c, f, 1);
        mpq_set_si(cva_mpoly_push(c, f, NULL), -1, 1);
        cva_mpoly_monomial(f, 0)[variable] = cva_mpoly_monomial(f, 1)[f->vars - 1] = 1;
        cva_mpoly_reduce(c, f, k->p);
    } else if (method == CURVEALG_FACTOR_DEFAULT && cva_kpoly_is_narrow(f) && cva_shear_find(c, &shear, f)) {
        cva_kpoly_shear(c, f, shear);
        cva_field_normalize(k, f);
        cva_make_absolute(k, part, method);
        shear.multiple = -shear.multiple;
        cva_kpoly_shear(c, f, shear);
        cva_field larger = cva_part_field(k, part);
        cva_field_normalize(&larger, f);
    } else if (k->p) {
        cva_absolute_over_fp(k->fq->base, part);
    } else {
        cva_absolute_over_q(c, part, method);
    }
    cva_leave(c, scope);
}

/* By degree, then by the terms, so that the order does not depend on chance. */
static int cva_part_compare(const void *first, const void *second) {
    const cva_mpoly *f = &((const cva_part *)first)->poly, *g = &((const cva_part *)second)->poly;
    long difference = cva_kpoly_degree(f) - cva_kpoly_degree(g);
    for (long i = 0; difference == 0 && i < cva_min(cva_mpoly_len(f), cva_mpoly_len(g)); i++) {
        difference = cva_exponents_compare(cva_mpoly_monomial(g, i), cva_mpoly_monomial(f, i), f->vars);
        if (difference == 0)
            difference = mpq_cmp(cva_mpoly_coefficient(f, i), cva_mpoly_coefficient(g, i));
    }
    difference = difference ? difference : cva_mpoly_len(f) - cva_mpoly_len(g);
    return (difference > 0) - (difference < 0);
}

/* Moves f to the result, in the first of the names, which include all that occur. */
static curvealg_poly *cva_factorization_own(curvealg_ctx *c, curvealg_factorization *result, cva_mpoly *f,
                                            cva_names names) {
    curvealg_poly *owned = cva_poly_new_in(c, cva_object_pool(result), names);
    if (names.count == f->vars) {
        cva_mpoly_swap(owned->sparse, f);
        return owned;
    }
    cva_mpoly_reserve(c, owned->sparse, cva_mpoly_len(f));
    for (long i = 0; i < cva_mpoly_len(f); i++)
        mpq_swap(cva_mpoly_push(c, owned->sparse, cva_mpoly_monomial(f, i)), cva_mpoly_coefficient(f, i));
    return owned;
}

/* Publishes normalized parts. Over Q they stay primitive; over an extension they become monic. */
static curvealg_factorization *cva_factorization_new(curvealg_ctx *c, const cva_factor_input *input,
                                                     const cva_list *parts, bool has_generator) {
    curvealg_factorization *result =
        (curvealg_factorization *)cva_object_new(c, sizeof(curvealg_factorization));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(result));
    result->factors = CVA_NEW(c, cva_published_factor, parts->len);
    cva_use_pool(c, previous);
    result->count = parts->len;
    result->modulus = input->field.p;

    cva_names names = input->names, generator = {names.at + names.count - 1, 1};
    cva_mpoly *unit = input->lead, *field = cva_mpolys_new(c, 1, 1);
    cva_q *scale = cva_q_vec(c, 1);
    names.count -= !has_generator;
    for (long j = 0; j < parts->len; j++) {
        cva_part *part = cva_part_at(parts, j);
        bool monic = input->field.degree > 1 || part->field.len > 2;
        mpq_inv(scale, cva_mpoly_coefficient(&part->poly, 0));
        for (long i = 0; i < (monic ? 1 : part->multiplicity); i++)
            cva_mpoly_scale(c, monic ? &part->poly : unit, scale);
        result->factors[j].poly = cva_factorization_own(c, result, &part->poly, names);
        result->factors[j].multiplicity = part->multiplicity;
        cva_mpoly_truncate(field, 0);
        for (uint32_t i = (uint32_t)part->field.len; i-- > 0;)
            if (mpq_sgn(part->field.coeffs + i) != 0)
                mpq_set(cva_mpoly_push(c, field, &i), part->field.coeffs + i);
        if (part->field.len > 0)
            result->factors[j].field = cva_factorization_own(c, result, field, generator);
    }
    result->unit = cva_factorization_own(c, result, unit, names);
    return result;
}

/* Fills an empty list and uses f up, if cva_absolute_at_once succeeds. */
static bool cva_factor_at_once(curvealg_ctx *c, cva_list *parts, cva_mpoly *f) {
    cva_kpoly_make_primitive(c, f);
    cva_parts_take(c, parts, f, 1);
    if (cva_absolute_at_once(c, cva_part_at(parts, 0)))
        return true;
    cva_mpoly_swap(f, &cva_part_at(parts, 0)->poly);
    cva_list_truncate(c, parts, 0);
    return false;
}

static void cva_factor(curvealg_ctx *c, curvealg_factorization **result, const curvealg_poly *f,
                       const curvealg_factorization_options *given) {
    cva_require(c, result, "factors");
    curvealg_factorization_options options = cva_factor_options(c, given);
    cva_factor_input input = cva_factor_input_make(c, f, &options);
    cva_list *parts = cva_parts_new(c);
    bool default_over_q = options.absolute && !options.modulus && options.method == CURVEALG_FACTOR_DEFAULT;
    if (!default_over_q || !cva_factor_at_once(c, parts, input.f)) {
        cva_field_factor(&input.field, parts, input.f, 1);
        if (parts->len > 1)
            qsort(parts->items, (size_t)parts->len, parts->item_size, cva_part_compare);
        for (long i = 0; options.absolute && i < parts->len; i++)
            cva_make_absolute(&input.field, cva_part_at(parts, i), options.method);
    }
    *result = cva_factorization_new(c, &input, parts, options.absolute || options.field);
}

CURVEALG_API curvealg_status curvealg_factorization_compute(curvealg_ctx *ctx,
                                                            curvealg_factorization **factors,
                                                            const curvealg_poly *f,
                                                            const curvealg_factorization_options *options) {
    CVA_ENTRY(ctx, cva_factor(ctx, factors, f, options));
}

CURVEALG_API const curvealg_poly *curvealg_factorization_unit(const curvealg_factorization *factors) {
    return factors ? factors->unit : NULL;
}

CURVEALG_API size_t curvealg_factorization_count(const curvealg_factorization *factors) {
    return factors ? (size_t)factors->count : 0;
}

CURVEALG_API const curvealg_poly *curvealg_factorization_at(const curvealg_factorization *factors,
                                                            size_t index) {
    return index < curvealg_factorization_count(factors) ? factors->factors[index].poly : NULL;
}

CURVEALG_API size_t curvealg_factorization_multiplicity(const curvealg_factorization *factors, size_t index) {
    return index < curvealg_factorization_count(factors) ? (size_t)factors->factors[index].multiplicity : 0;
}

CURVEALG_API const curvealg_poly *curvealg_factorization_field(const curvealg_factorization *factors,
                                                               size_t index) {
    return index < curvealg_factorization_count(factors) ? factors->factors[index].field : NULL;
}

static void cva_irreducible(curvealg_ctx *c, int *answer, const curvealg_poly *f,
                            const curvealg_factorization_options *given) {
    cva_require(c, answer, "answer");
    curvealg_factorization_options options = cva_factor_options(c, given);
    cva_factor_input input = cva_factor_input_make(c, f, &options);
    *answer = options.absolute ? cva_is_absolutely_irreducible(&input.field, input.f)
                               : cva_field_is_irreducible(&input.field, input.f);
}

CURVEALG_API curvealg_status curvealg_poly_is_irreducible(curvealg_ctx *ctx, int *answer,
                                                          const curvealg_poly *f,
                                                          const curvealg_factorization_options *options) {
    CVA_ENTRY(ctx, cva_irreducible(ctx, answer, f, options));
}

#endif
