/* The public functions on exact bases. */
#ifndef CVA_IDEAL_BASIS_H
#define CVA_IDEAL_BASIS_H

#include "../poly/named_dense.h"
#include "convert.h"
#include "export.h"
#include "groebner.h"

/* The members stay in their compact form, since a basis can have many millions of terms. */
struct curvealg_basis {
    cva_names names;
    cva_system *system;     /* by rising lead */
    cva_list *graded_leads; /* those in grevlex, which give the Hilbert series; NULL for a truncated basis */
    const uint32_t *lex_ranks; /* of the table, for writing members */
    cva_spellings spellings;
    bool proved;
};

static cva_run_options cva_run_options_of(curvealg_ctx *c, curvealg_groebner_method method, int probable,
                                          size_t max_degree) {
    if (method != CURVEALG_GROEBNER_DEFAULT && method != CURVEALG_GROEBNER_F4 &&
        method != CURVEALG_GROEBNER_F5)
        cva_fail(c, CURVEALG_BAD_INPUT, "the methods for exact input are F4 and Matrix-F5");
    cva_run_options options = {method == CURVEALG_GROEBNER_F5, probable != 0, false,
                               cva_degree_cut(max_degree), NULL};
    return options;
}

/* An object for the user. `graded` is the basis in grevlex, or NULL for a truncated basis. */
static curvealg_basis *cva_basis_publish(const cva_system *system, const cva_system *graded, cva_names names,
                                         bool proved) {
    curvealg_ctx *c = system->table->ctx;
    curvealg_basis *basis = (curvealg_basis *)cva_object_new(c, sizeof(curvealg_basis));
    cva_pool *previous = cva_use_pool(c, cva_object_pool(basis));
    basis->names = cva_names_copy(c, names);
    basis->system = cva_system_in(c, names.count, system->table->order, system->modulus);
    basis->graded_leads = graded ? cva_monomial_list_new(c) : NULL;
    basis->proved = proved;
    cva_use_pool(c, previous);
    cva_system *rising = cva_system_new(system->table, system->modulus);
    const long *order = cva_system_falling_order(system);
    for (long i = cva_system_len(system) - 1; i >= 0; i--)
        cva_system_share(rising, *cva_system_at(system, order[i]));
    cva_system_import(basis->system, rising);
    for (long i = 0; graded && i < cva_system_len(graded); i++)
        cva_monomial_push(
            c, basis->graded_leads,
            cva_monomial_import(basis->system->table, graded->table, cva_system_lead(graded, i)));
    cva_use_pool(c, cva_object_pool(basis));
    basis->lex_ranks = cva_lex_ranks(basis->system->table);
    basis->spellings = cva_spellings_new(basis->system->table, basis->names);
    cva_use_pool(c, previous);
    return basis;
}

static curvealg_basis_options cva_groebner_options(curvealg_ctx *c, const curvealg_basis_options *given) {
    curvealg_basis_options options;
    memset(&options, 0, sizeof options);
    if (given)
        options = *given;
    cva_require_characteristic(c, options.modulus);
    return options;
}

/* For generators in grevlex. */
static curvealg_basis *cva_basis_of_system(const cva_system *generators, cva_names names,
                                           const curvealg_basis_options *options) {
    curvealg_ctx *c = generators->table->ctx;
    cva_order order = cva_order_of(c, options->order, options->eliminate, names.count);
    cva_run_options run = cva_run_options_of(c, options->method, options->probable, options->max_degree);
    if (run.max_degree)
        return cva_basis_publish(cva_basis_by_homogenizing(generators, order, run), NULL, names,
                                 !run.probable);
    cva_system *graded = cva_grevlex_basis(generators, run);
    return cva_basis_publish(cva_change_order(graded, order, run), graded, names, !run.probable);
}

static void cva_groebner(curvealg_ctx *c, curvealg_basis **basis, const curvealg_poly *const *generators,
                         size_t count, const curvealg_basis_options *given) {
    cva_require(c, basis, "basis");
    curvealg_basis_options options = cva_groebner_options(c, given);
    cva_names names = cva_ideal_names(c, generators, count, options.variables);
    *basis = cva_basis_of_system(
        cva_system_of_polys(c, generators, count, names, cva_grevlex(), options.modulus), names, &options);
}

CURVEALG_API curvealg_status curvealg_basis_compute(curvealg_ctx *ctx, curvealg_basis **basis, size_t count,
                                                    const curvealg_poly *const *generators,
                                                    const curvealg_basis_options *options) {
    CVA_ENTRY(ctx, cva_groebner(ctx, basis, generators, count, options));
}

CURVEALG_API size_t curvealg_basis_count(const curvealg_basis *basis) {
    return basis ? (size_t)cva_system_len(basis->system) : 0;
}

static const cva_sparse *cva_basis_at(curvealg_ctx *c, const curvealg_basis *basis, size_t index) {
    cva_require(c, basis, "basis");
    if (index >= curvealg_basis_count(basis))
        cva_fail(c, CURVEALG_BAD_INPUT, "the basis has no member %zu", index);
    return cva_system_at(basis->system, (long)index);
}

static void cva_basis_member(curvealg_ctx *c, curvealg_poly **result, const curvealg_basis *basis,
                             size_t index, bool only_lead) {
    cva_require(c, result, "result");
    cva_sparse f = *cva_basis_at(c, basis, index);
    curvealg_poly *member = cva_poly_new(c, basis->names);
    f.len = only_lead ? 1 : f.len;
    cva_export_mpoly(member->sparse, cva_export_new(basis->system, basis->lex_ranks, &f, cva_integers(&f)));
    *result = member;
}

CURVEALG_API curvealg_status curvealg_basis_poly(curvealg_ctx *ctx, curvealg_poly **member,
                                                 const curvealg_basis *basis, size_t index) {
    CVA_ENTRY(ctx, cva_basis_member(ctx, member, basis, index, false));
}

CURVEALG_API curvealg_status curvealg_basis_lead(curvealg_ctx *ctx, curvealg_poly **lead,
                                                 const curvealg_basis *basis, size_t index) {
    CVA_ENTRY(ctx, cva_basis_member(ctx, lead, basis, index, true));
}

static void cva_basis_poly_text(curvealg_ctx *c, char **result, const curvealg_basis *basis, size_t index) {
    cva_require(c, result, "text");
    const cva_sparse *f = cva_basis_at(c, basis, index);
    cva_text *text = cva_text_new(c);
    cva_export_text(text, cva_export_new(basis->system, basis->lex_ranks, f, cva_integers(f)),
                    &basis->spellings);
    *result = cva_text_publish(c, text);
}

CURVEALG_API curvealg_status curvealg_basis_poly_text(curvealg_ctx *ctx, char **text,
                                                      const curvealg_basis *basis, size_t index) {
    CVA_ENTRY(ctx, cva_basis_poly_text(ctx, text, basis, index));
}

CURVEALG_API int curvealg_basis_proved(const curvealg_basis *basis) {
    return basis && basis->proved;
}

/* ---- Normal forms ---- */

static void cva_require_whole_basis(curvealg_ctx *c, const curvealg_basis *basis) {
    cva_require(c, basis, "basis");
    if (!basis->graded_leads)
        cva_fail(c, CURVEALG_BAD_INPUT, "a basis that was cut at a degree does not determine its ideal");
}

/* Variables that are new in f come last, which keeps the order of the other monomials. */
static void cva_basis_reduce(curvealg_ctx *c, curvealg_poly **remainder, const curvealg_basis *basis,
                             const curvealg_poly *f) {
    cva_require(c, remainder, "remainder");
    cva_require(c, f, "f");
    cva_require_whole_basis(c, basis);
    cva_names names = cva_names_union(c, basis->names, cva_poly_used_names(c, f));
    cva_system *system = cva_system_in(c, names.count, basis->system->table->order, basis->system->modulus);
    cva_system *work = cva_system_new(system->table, system->modulus);
    cva_system_import(system, basis->system);
    cva_z *denominator = cva_z_vec(c, 2), *scale = denominator + 1;
    curvealg_poly *result = cva_poly_new(c, names);
    cva_system_push_mpoly(work, denominator, cva_poly_in_names(c, f, names));
    if (cva_system_len(work) > 0) {
        cva_normal_form(work, scale, system, *cva_system_at(work, 0));
        mpz_mul(denominator, denominator, scale);
        cva_export_mpoly(result->sparse, cva_export_new(work, cva_lex_ranks(work->table),
                                                        cva_system_at(work, 1), denominator));
    }
    *remainder = result;
}

CURVEALG_API curvealg_status curvealg_basis_reduce(curvealg_ctx *ctx, curvealg_poly **remainder,
                                                   const curvealg_basis *basis, const curvealg_poly *f) {
    CVA_ENTRY(ctx, cva_basis_reduce(ctx, remainder, basis, f));
}

static void cva_basis_contains(curvealg_ctx *c, int *member, const curvealg_basis *basis,
                               const curvealg_poly *f) {
    curvealg_poly *remainder = NULL;
    cva_require(c, member, "member");
    cva_basis_reduce(c, &remainder, basis, f);
    *member = cva_mpoly_len(remainder->sparse) == 0;
    cva_object_free(c, cva_object_header(remainder));
}

CURVEALG_API curvealg_status curvealg_basis_contains(curvealg_ctx *ctx, int *member,
                                                     const curvealg_basis *basis, const curvealg_poly *f) {
    CVA_ENTRY(ctx, cva_basis_contains(ctx, member, basis, f));
}

/* ---- The Hilbert series ---- */

static void cva_basis_hilbert(curvealg_ctx *c, long *dimension, mpz_ptr degree, curvealg_poly **numerator,
                              const curvealg_basis *basis) {
    cva_require_whole_basis(c, basis);
    const cva_monomials *table = basis->system->table;
    cva_z_poly *series = cva_hilbert_numerator(table, basis->graded_leads);
    cva_z *value = cva_z_vec(c, 1);
    long found = cva_hilbert_reduce(c, value, series, table->vars);
    if (numerator)
        *numerator = cva_poly_from_z(c, series, "t");
    if (dimension)
        *dimension = found;
    if (degree)
        mpz_set(degree, value);
}

CURVEALG_API curvealg_status curvealg_basis_hilbert(curvealg_ctx *ctx, long *dimension, mpz_ptr degree,
                                                    curvealg_poly **numerator, const curvealg_basis *basis) {
    CVA_ENTRY(ctx, cva_basis_hilbert(ctx, dimension, degree, numerator, basis));
}

/* ---- Intersection ---- */

/* Appends t f, or (t - 1) f, for the first variable t. */
static void cva_push_tagged(cva_system *system, const curvealg_poly *f, cva_names names, bool minus_one) {
    curvealg_ctx *c = system->table->ctx;
    cva_mark scope = cva_enter(c);
    cva_mpoly *plain = cva_poly_in_names(c, f, names), *tagged = cva_poly_in_names(c, f, names);
    for (long i = 0; i < cva_mpoly_len(tagged); i++)
        cva_mpoly_monomial(tagged, i)[0] = 1;
    if (minus_one)
        cva_mpoly_add_signed(c, tagged, tagged, plain, -1);
    cva_system_push_mpoly(system, cva_z_vec(c, 1), tagged);
    cva_leave(c, scope);
}

/* The members without the first variable, as polynomials in the others under grevlex. */
static cva_system *cva_system_without_first(const cva_system *source) {
    curvealg_ctx *c = source->table->ctx;
    cva_system *system = cva_system_in(c, source->table->vars - 1, cva_grevlex(), source->modulus);
    for (long i = 0; i < cva_system_len(source); i++) {
        cva_sparse f = *cva_system_at(source, i);
        if (cva_exponents(source->table, f.monomials[0])[0] > 0)
            continue;
        cva_monomial *monomials = CVA_SCRATCH(c, cva_monomial, f.len);
        for (long j = 0; j < f.len; j++)
            monomials[j] = cva_monomial_of(system->table, cva_exponents(source->table, f.monomials[j]) + 1);
        f.monomials = monomials;
        cva_system_share(system, f);
    }
    return system;
}

/* The intersection of I and J is the part of t I + (t - 1) J without t. */
static void cva_ideal_intersect(curvealg_ctx *c, curvealg_basis **basis, const curvealg_poly *const *first,
                                size_t first_count, const curvealg_poly *const *second, size_t second_count,
                                const curvealg_basis_options *given) {
    cva_require(c, basis, "basis");
    curvealg_basis_options options = cva_groebner_options(c, given);
    if (options.max_degree)
        cva_fail(c, CURVEALG_BAD_INPUT, "an intersection cannot be cut at a degree");
    cva_names names = cva_ideal_names(c, first, first_count, options.variables);
    names = cva_names_union(c, names, cva_ideal_names(c, second, second_count, options.variables));
    cva_order order = cva_order_of(c, options.order, options.eliminate, names.count),
              tag_first = {false, 1, false};
    cva_run_options run = cva_run_options_of(c, options.method, options.probable, 0);
    cva_names tagged = cva_names_with_new(c, names, 0);
    cva_system *generators = cva_system_in(c, tagged.count, cva_grevlex(), options.modulus);
    for (size_t i = 0; i < first_count + second_count; i++)
        cva_push_tagged(generators, i < first_count ? first[i] : second[i - first_count], tagged,
                        i >= first_count);
    cva_system *graded =
        cva_system_without_first(cva_change_order(cva_grevlex_basis(generators, run), tag_first, run));
    *basis = cva_basis_publish(cva_change_order(graded, order, run), graded, names, !run.probable);
}

CURVEALG_API curvealg_status curvealg_basis_of_intersection(
    curvealg_ctx *ctx, curvealg_basis **basis, size_t first_count, const curvealg_poly *const *first,
    size_t second_count, const curvealg_poly *const *second, const curvealg_basis_options *options) {
    CVA_ENTRY(ctx, cva_ideal_intersect(ctx, basis, first, first_count, second, second_count, options));
}

#endif
