/* Lists of polynomials on a table of monomials: the form in which ideals are computed. */
#ifndef CVA_IDEAL_SYSTEM_H
#define CVA_IDEAL_SYSTEM_H

#include "../ring/fp.h"
#include "../ring/z.h"
#include "monomials.h"

/* At least one term, the leading one first. */
typedef struct cva_sparse {
    long len;
    cva_monomial *monomials;
    void *coeffs;
} cva_sparse;

/* With a modulus the coefficients are cva_fp. With 0 they are cva_z, and a polynomial stands for its
 * rational multiples. The members of a basis are monic, or primitive with a positive leading coefficient. */
typedef struct cva_system {
    cva_monomials *table;
    uint64_t modulus;
    cva_list *polys;
    cva_pool *pool; /* holds the terms, so that they can be made in inner scopes */
} cva_system;

/* An empty system in the current scope. */
static cva_system *cva_system_new(cva_monomials *table, uint64_t modulus) {
    cva_system *system = CVA_NEW(table->ctx, cva_system, 1);
    system->table = table;
    system->modulus = modulus;
    system->polys = cva_list_new(table->ctx, sizeof(cva_sparse), NULL);
    system->pool = cva_pools_new(table->ctx, 1);
    return system;
}

/* The same, with a table of its own. */
static cva_system *cva_system_in(curvealg_ctx *c, long vars, cva_order order, uint64_t modulus) {
    return cva_system_new(cva_monomials_new(c, vars, order), modulus);
}

static inline long cva_system_len(const cva_system *system) {
    return system->polys->len;
}

/* These two are valid until the system next grows. */
static inline const cva_sparse *cva_system_polys(const cva_system *system) {
    return (const cva_sparse *)system->polys->items;
}

static inline cva_sparse *cva_system_at(const cva_system *system, long index) {
    return (cva_sparse *)system->polys->items + index;
}

static inline cva_monomial cva_system_lead(const cva_system *system, long index) {
    return cva_system_at(system, index)->monomials[0];
}

static inline long cva_system_lead_degree(const cva_system *system, long index) {
    return cva_monomial_degree(system->table, cva_system_lead(system, index));
}

static inline cva_fp *cva_residues(const cva_sparse *f) {
    return (cva_fp *)f->coeffs;
}

static inline cva_z *cva_integers(const cva_sparse *f) {
    return (cva_z *)f->coeffs;
}

/* Appends a polynomial whose arrays belong to someone else. */
static void cva_system_share(cva_system *system, cva_sparse f) {
    *(cva_sparse *)cva_list_push(system->table->ctx, system->polys) = f;
}

/* Appends a polynomial of `len` terms, to be filled in. */
static cva_sparse cva_system_push(cva_system *system, long len) {
    curvealg_ctx *c = system->table->ctx;
    cva_limit_terms(c, (double)len);
    cva_tick(c, 8 * len);
    cva_pool *previous = cva_use_pool(c, system->pool);
    cva_sparse f = {len, CVA_SCRATCH(c, cva_monomial, len), NULL};
    f.coeffs = system->modulus ? (void *)CVA_SCRATCH(c, cva_fp, len) : (void *)cva_z_vec(c, len);
    cva_use_pool(c, previous);
    cva_system_share(system, f);
    return f;
}

/* Appends a copy of f, whose term j is term order[j] of f; NULL keeps their order. */
static void cva_system_push_copy(cva_system *system, cva_sparse f, const long *order) {
    cva_sparse r = cva_system_push(system, f.len);
    for (long j = 0; j < f.len; j++) {
        long source = order ? order[j] : j;
        r.monomials[j] = f.monomials[source];
        if (system->modulus)
            cva_residues(&r)[j] = cva_residues(&f)[source];
        else
            mpz_set(cva_integers(&r) + j, cva_integers(&f) + source);
    }
}

/* The same for distinct monomials in any order. */
static void cva_system_push_sorted(cva_system *system, cva_sparse f) {
    cva_mark scope = cva_enter(system->table->ctx);
    cva_system_push_copy(system, f, cva_falling_order(system->table, f.monomials, f.len));
    cva_leave(system->table->ctx, scope);
}

static long cva_system_terms(const cva_system *system) {
    long terms = 0;
    for (long i = 0; i < cva_system_len(system); i++)
        terms += cva_system_at(system, i)->len;
    return terms;
}

static long cva_sparse_degree(const cva_monomials *table, const cva_sparse *f) {
    long degree = 0;
    for (long i = 0; i < f->len; i++)
        degree = cva_max(degree, cva_monomial_degree(table, f->monomials[i]));
    return degree;
}

/* The greatest degree of a lead, or 0. */
static long cva_system_degree(const cva_system *system) {
    long degree = 0;
    for (long i = 0; i < cva_system_len(system); i++)
        degree = cva_max(degree, cva_system_lead_degree(system, i));
    return degree;
}

static bool cva_system_is_homogeneous(const cva_system *system) {
    for (long i = 0; i < cva_system_len(system); i++) {
        const cva_sparse *f = cva_system_at(system, i);
        for (long j = 1; j < f->len; j++)
            if (cva_monomial_degree(system->table, f->monomials[j]) != cva_system_lead_degree(system, i))
                return false;
    }
    return true;
}

/* The monomials of f in another table, in the current scope. If only the target's order is homogenized, its
 * last variable makes f homogeneous. If only the source's is, that variable is set to 1. */
static cva_monomial *cva_sparse_import_monomials(cva_monomials *table, const cva_monomials *source,
                                                 const cva_sparse *f) {
    bool homogenize = table->order.homogenized && !source->order.homogenized;
    long degree = cva_sparse_degree(source, f), last = table->vars - 1;
    cva_monomial *monomials = CVA_SCRATCH(table->ctx, cva_monomial, f->len);
    for (long i = 0; i < f->len; i++) {
        if (!homogenize) {
            monomials[i] = cva_monomial_import(table, source, f->monomials[i]);
            continue;
        }
        memcpy(table->work, cva_exponents(source, f->monomials[i]), (size_t)last * sizeof(uint32_t));
        table->work[last] = (uint32_t)(degree - cva_monomial_degree(source, f->monomials[i]));
        monomials[i] = cva_monomial_of(table, table->work);
    }
    return monomials;
}

/* Appends copies of the polynomials of `source`, with their monomials as above. Only a homogenizing variable
 * may be surplus, so one kind of order keeps the terms in place. */
static void cva_system_import(cva_system *system, const cva_system *source) {
    cva_monomials *table = system->table;
    cva_order from = source->table->order, to = table->order;
    cva_mark outer = cva_enter(table->ctx);
    cva_monomial *images = CVA_NEW(table->ctx, cva_monomial, cva_monomial_count(source->table)); /* plus 1 */
    for (long i = 0; i < cva_system_len(source); i++) {
        cva_mark scope = cva_enter(table->ctx);
        cva_sparse f = *cva_system_at(source, i);
        const cva_monomial *own = f.monomials;
        bool homogenize = to.homogenized && !from.homogenized;
        f.monomials = homogenize ? cva_sparse_import_monomials(table, source->table, &f)
                                 : CVA_SCRATCH(table->ctx, cva_monomial, f.len);
        for (long j = 0; !homogenize && j < f.len; j++) {
            if (!images[own[j]])
                images[own[j]] = cva_monomial_import(table, source->table, own[j]) + 1;
            f.monomials[j] = images[own[j]] - 1;
        }
        bool in_place = from.lex == to.lex && from.eliminated == to.eliminated;
        cva_system_push_copy(system, f, in_place ? NULL : cva_falling_order(table, f.monomials, f.len));
        cva_leave(table->ctx, scope);
    }
    cva_leave(table->ctx, outer);
}

/* A copy in one more variable, in the current scope. */
static cva_system *cva_system_homogenized(const cva_system *source, cva_order order) {
    order.homogenized = true;
    cva_system *system = cva_system_in(source->table->ctx, source->table->vars + 1, order, source->modulus);
    cva_system_import(system, source);
    return system;
}

/* The leading monomials, as a list in the current scope. */
static cva_list *cva_system_leads(const cva_system *system) {
    cva_list *leads = cva_monomial_list_new(system->table->ctx);
    for (long i = 0; i < cva_system_len(system); i++)
        cva_monomial_push(system->table->ctx, leads, cva_system_lead(system, i));
    return leads;
}

/* The indices of the polynomials from the greatest leading monomial to the least, in the current scope. */
static long *cva_system_falling_order(const cva_system *system) {
    return cva_falling_order(system->table, cva_monomial_items(cva_system_leads(system)),
                             cva_system_len(system));
}

static int cva_generator_cmp(const void *data, long i, long j) {
    const cva_system *system = (const cva_system *)data;
    long excess = cva_system_lead_degree(system, i) - cva_system_lead_degree(system, j);
    return excess ? (excess > 0) - (excess < 0)
                  : cva_monomial_cmp(system->table, cva_system_lead(system, j), cva_system_lead(system, i));
}

/* The order in which Matrix-F5 takes generators: by rising degree, and then by falling lead. That keeps the
 * partial ideals near Noether position, where their bases are small. */
static long *cva_system_generator_order(const cva_system *system) {
    return cva_sorted_indices(system->table->ctx, cva_system_len(system), cva_generator_cmp, system);
}

/* The images of integer polynomials, in the current scope. They keep every term, so some may be 0. */
static cva_sparse *cva_sparse_modulo(cva_fp_ring *k, const cva_sparse *polys, long count) {
    cva_sparse *images = CVA_SCRATCH(k->ctx, cva_sparse, count);
    for (long i = 0; i < count; i++) {
        images[i] = polys[i];
        images[i].coeffs = CVA_SCRATCH(k->ctx, cva_fp, polys[i].len);
        cva_z_tick(k->ctx, cva_integers(polys + i), polys[i].len);
        for (long j = 0; j < polys[i].len; j++)
            cva_fp_set_mpz(k, cva_residues(images + i) + j, cva_integers(polys + i) + j);
    }
    return images;
}

static cva_system *cva_system_modulo(const cva_system *source, uint64_t p) {
    cva_fp_ring k = cva_fp_ring_make(source->table->ctx, p);
    cva_system *system = cva_system_new(source->table, p);
    const cva_sparse *images = cva_sparse_modulo(&k, cva_system_polys(source), cva_system_len(source));
    for (long i = 0; i < cva_system_len(source); i++)
        cva_system_share(system, images[i]);
    return system;
}

/* Divides integer coefficients by their content, which gets the sign of the first. */
static void cva_sparse_make_primitive(curvealg_ctx *c, const cva_sparse *f) {
    cva_mark scope = cva_enter(c);
    cva_z *content = cva_z_vec(c, 1);
    cva_z_vec_gcd(c, content, cva_integers(f), f->len);
    if (mpz_sgn(cva_integers(f)) < 0)
        mpz_neg(content, content);
    cva_z_vec_divexact(c, cva_integers(f), cva_integers(f), f->len, content);
    cva_leave(c, scope);
}

#endif
