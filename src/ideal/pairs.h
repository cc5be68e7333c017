/* The leading monomials of a growing basis, with its critical pairs after Gebauer and Moller's criteria.
 * Every engine ends by them: a basis is complete when no pair is left. */
#ifndef CVA_IDEAL_PAIRS_H
#define CVA_IDEAL_PAIRS_H

#include "hilbert.h"
#include "system.h"

/* Above this sum of degrees a dense Hilbert numerator costs more than it saves. */
enum { CVA_HILBERT_MAX_DEGREE = 4096 };

typedef struct cva_critical_pair {
    long polys[2];
    cva_monomial leads[2], lcm;
} cva_critical_pair;

typedef struct cva_pairs {
    cva_monomials *table;
    cva_list *leads; /* the minimal ones */
    cva_list *polys; /* the index of the polynomial that each leads */
    cva_list *pairs;

    /* The numerator of the Hilbert series of the leads, minus that of a lower bound on the series of the
     * ideal; NULL if there is no bound. */
    cva_z_poly *excess;
} cva_pairs;

/* `bound` may be NULL. */
static cva_pairs *cva_pairs_new(cva_monomials *table, const cva_z_poly *bound) {
    curvealg_ctx *c = table->ctx;
    cva_pairs *set = CVA_NEW(c, cva_pairs, 1);
    set->table = table;
    set->leads = cva_monomial_list_new(c);
    set->polys = cva_index_list_new(c);
    set->pairs = cva_list_new(c, sizeof(cva_critical_pair), NULL);
    if (bound) {
        set->excess = cva_z_polys_new(c, 1);
        cva_z_poly_set_si(c, set->excess, 1);
        cva_z_poly_sub(c, set->excess, set->excess, bound);
    }
    return set;
}

/* No more forms than variables have, in every degree, a quotient at least as large as that of a regular
 * sequence, since generic forms are regular and ranks only drop. Returns that numerator, or NULL. The order
 * must refine the degree. Affine polynomials count as their homogenizations. */
static cva_z_poly *cva_regular_bound(const cva_system *system) {
    curvealg_ctx *c = system->table->ctx;
    long total = 0;
    if (cva_system_len(system) > system->table->vars + !cva_system_is_homogeneous(system))
        return NULL;
    cva_z_poly *bound = cva_z_polys_new(c, 1);
    cva_z_poly_set_si(c, bound, 1);
    for (long i = 0; i < cva_system_len(system); i++) {
        total += cva_system_lead_degree(system, i);
        if (total > CVA_HILBERT_MAX_DEGREE)
            return NULL;
        cva_hilbert_multiply(c, bound, cva_system_lead_degree(system, i));
    }
    return bound;
}

/* A bound on the number of leading monomials that are missing in this degree, or -1 if none is known. While
 * the two series agree below a degree, they differ in it as their numerators do. */
static long cva_pairs_missing(cva_pairs *set, long degree) {
    if (!set->excess)
        return -1;
    long first = cva_z_poly_valuation(set->table->ctx, set->excess);
    if (set->excess->len == 0 || first > degree)
        return 0;
    if (first == degree && mpz_fits_slong_p(set->excess->coeffs + first))
        return mpz_get_si(set->excess->coeffs + first);
    set->excess = NULL;
    return -1;
}

static inline cva_critical_pair *cva_pair_at(const cva_pairs *set, long index) {
    return (cva_critical_pair *)set->pairs->items + index;
}

/* Whether lcm(u, w) is all of `multiple`, which both divide. */
static bool cva_lcm_is(const cva_monomials *table, cva_monomial u, cva_monomial w, cva_monomial multiple) {
    const uint32_t *a = cva_exponents(table, u), *b = cva_exponents(table, w);
    const uint32_t *m = cva_exponents(table, multiple);
    for (long v = 0; v < table->vars; v++)
        if (a[v] != m[v] && b[v] != m[v])
            return false;
    return true;
}

/* Drops the pairs that follow from two smaller ones with the new lead. */
static void cva_pairs_drop_chains(cva_pairs *set, cva_monomial lead) {
    long kept = 0;
    cva_tick(set->table->ctx, 4 * set->pairs->len);
    for (long i = 0; i < set->pairs->len; i++) {
        const cva_critical_pair *pair = cva_pair_at(set, i);
        if (!cva_monomial_divides(set->table, lead, pair->lcm) ||
            cva_lcm_is(set->table, lead, pair->leads[0], pair->lcm) ||
            cva_lcm_is(set->table, lead, pair->leads[1], pair->lcm))
            *cva_pair_at(set, kept++) = *pair;
    }
    set->pairs->len = kept;
}

/* The minimal generators of (leads) : lead, and the place of a lead that gives each. Where a lead that is
 * prime to the new one will do, it is taken. */
static void cva_pairs_colon(const cva_pairs *set, cva_list *quotients, cva_list *places, cva_monomial lead) {
    cva_monomials *table = set->table;
    const cva_monomial *leads = cva_monomial_items(set->leads);
    long count = set->leads->len, *keys = CVA_SCRATCH(table->ctx, long, count), next = LONG_MAX;
    for (long i = 0; i < count; i++) {
        cva_exponents_colon(table->work, cva_exponents(table, leads[i]), cva_exponents(table, lead),
                            table->vars);
        long degree = cva_exponents_degree(table->work, table->vars);
        keys[i] = 2 * degree + (degree != cva_monomial_degree(table, leads[i]));
        next = cva_min(next, keys[i]);
    }
    while (next != LONG_MAX) {
        long key = next;
        next = LONG_MAX;
        cva_tick(table->ctx, 8 * count);
        for (long i = 0; i < count; i++) {
            next = keys[i] > key ? cva_min(next, keys[i]) : next;
            if (keys[i] != key)
                continue;
            cva_exponents_colon(table->work, cva_exponents(table, leads[i]), cva_exponents(table, lead),
                                table->vars);
            bool minimal = true;
            for (long j = 0; minimal && j < quotients->len; j++)
                minimal = !cva_exponents_divide(cva_exponents(table, cva_monomial_items(quotients)[j]),
                                                table->work, table->vars);
            if (minimal) {
                cva_monomial_push(table->ctx, quotients, cva_monomial_of(table, table->work));
                cva_index_push(table->ctx, places, i);
            }
        }
    }
}

/* Adds a polynomial by its leading monomial, which no earlier one divides. */
static void cva_pairs_add(cva_pairs *set, long poly, cva_monomial lead) {
    cva_monomials *table = set->table;
    curvealg_ctx *c = table->ctx;
    cva_mark scope = cva_enter(c);
    cva_list *quotients = cva_monomial_list_new(c), *places = cva_index_list_new(c);
    cva_monomial *leads = cva_monomial_items(set->leads);
    long *polys = cva_index_items(set->polys), kept = 0;
    cva_pairs_drop_chains(set, lead);
    cva_pairs_colon(set, quotients, places, lead);
    for (long i = 0; i < places->len; i++) {
        long place = cva_index_items(places)[i];
        cva_monomial quotient = cva_monomial_items(quotients)[i];
        if (quotient == leads[place])
            continue; /* Buchberger's product criterion */
        cva_critical_pair pair = {
            {polys[place], poly}, {leads[place], lead}, cva_monomial_product(table, quotient, lead)};
        *(cva_critical_pair *)cva_list_push(c, set->pairs) = pair;
    }
    if (set->excess)
        cva_hilbert_add(set->excess, -1, cva_monomial_degree(table, lead), table,
                        cva_monomial_items(quotients), quotients->len);
    for (long i = 0; i < set->leads->len; i++) {
        if (!cva_monomial_divides(table, lead, leads[i])) {
            leads[kept] = leads[i];
            polys[kept++] = polys[i];
        }
    }
    set->leads->len = set->polys->len = kept;
    cva_monomial_push(c, set->leads, lead);
    cva_index_push(c, set->polys, poly);
    cva_leave(c, scope);
}

/* The least degree of a pair, or LONG_MAX. */
static long cva_pairs_next_degree(const cva_pairs *set) {
    long degree = LONG_MAX;
    for (long i = 0; i < set->pairs->len; i++)
        degree = cva_min(degree, cva_monomial_degree(set->table, cva_pair_at(set, i)->lcm));
    return degree;
}

/* Removes the pairs up to a degree. They are appended to `taken`, unless that is NULL. */
static void cva_pairs_take(cva_pairs *set, cva_list *taken, long degree) {
    long kept = 0;
    for (long i = 0; i < set->pairs->len; i++) {
        cva_critical_pair pair = *cva_pair_at(set, i);
        if (cva_monomial_degree(set->table, pair.lcm) > degree)
            *cva_pair_at(set, kept++) = pair;
        else if (taken)
            *(cva_critical_pair *)cva_list_push(set->table->ctx, taken) = pair;
    }
    set->pairs->len = kept;
}

/* For an engine that has found all leads up to `degree`, and has used all generators: whether there are no
 * more. */
static bool cva_pairs_complete(cva_pairs *set, long degree) {
    cva_pairs_take(set, NULL, degree);
    return set->pairs->len == 0 || (set->excess && set->excess->len == 0);
}

#endif
