/* Exact zero tests at a real algebraic x, for the few questions that intervals cannot settle. Conjugate
 * fibres ask the same questions, so subresultants and gcds are remembered. */
#ifndef CVA_CURVE_ORACLE_H
#define CVA_CURVE_ORACLE_H

#include "../poly/zx_resultant.h"
#include "../roots/algebraic.h"

/* A polynomial, filed under the objects and numbers that determine it. */
typedef struct cva_memo {
    const void *objects[2];
    long numbers[3];
    cva_z_poly value;
} cva_memo;

static void cva_memos_clear(curvealg_ctx *c, void *memos, long count) {
    for (long i = 0; i < count; i++)
        cva_z_polys_clear(c, &((cva_memo *)memos)[i].value, 1);
}

/* In the current scope. The polynomials that it is asked about must not change while it lives. */
static cva_list *cva_oracle_new(curvealg_ctx *c) {
    return cva_list_new(c, sizeof(cva_memo), cva_memos_clear);
}

static const cva_z_poly *cva_oracle_find(const cva_list *oracle, const cva_memo *key) {
    for (long i = oracle->len - 1; i >= 0; i--) {
        const cva_memo *memo = (const cva_memo *)cva_list_at(oracle, i);
        if (memo->objects[0] == key->objects[0] && memo->objects[1] == key->objects[1] &&
            memcmp(memo->numbers, key->numbers, sizeof key->numbers) == 0)
            return &memo->value;
    }
    return NULL;
}

/* Moves `value` into the oracle. */
static void cva_oracle_file(curvealg_ctx *c, cva_list *oracle, const cva_memo *key, cva_z_poly *value) {
    cva_memo *memo = (cva_memo *)cva_list_push(c, oracle);
    *memo = *key;
    cva_z_poly_swap(&memo->value, value);
}

/* Whether f(x) = 0, for x with an exact polynomial. The oracle may be NULL. */
static bool cva_oracle_vanishes(curvealg_ctx *c, cva_list *oracle, const cva_z_poly *f, curvealg_real *x) {
    if (f->len <= 1 || !oracle)
        return f->len != 1 && cva_real_sign_at(c, f, x) == 0;
    cva_memo key = {{x->terms, f->coeffs}, {-1, -1, -1}, {NULL, 0, 0}};
    if (!cva_oracle_find(oracle, &key)) {
        if (cva_real_apparent_sign(c, f, x, 48) != 0)
            return false;
        cva_mark scope = cva_enter(c);
        cva_z_poly *common = cva_z_polys_new(c, 1);
        cva_real_common_factor(c, common, f, x);
        cva_oracle_file(c, oracle, &key, common);
        cva_leave(c, scope);
    }
    const cva_z_poly *common = cva_oracle_find(oracle, &key);
    if (common->len == 1 || common->len - 1 == cva_terms_degree(x->terms))
        return common->len > 1;
    return cva_real_is_root_of_factor(c, x, common);
}

/* The length of f(x, y) as a polynomial in y. */
static long cva_oracle_length(curvealg_ctx *c, cva_list *oracle, const cva_zx_poly *f, curvealg_real *x) {
    long len = f->len;
    while (len > 0 && cva_oracle_vanishes(c, oracle, f->coeffs + len - 1, x))
        len--;
    return len;
}

/* Whether the principal subresultant coefficient s_j vanishes at x, for f and g cut to their lengths there,
 * f_len >= g_len > j + 1. The next question is usually j - 1, so a few are computed together. */
static bool cva_oracle_subresultant_vanishes(curvealg_ctx *c, cva_list *oracle, const cva_zx_poly *f,
                                             long f_len, const cva_zx_poly *g, long g_len, long j,
                                             curvealg_real *x) {
    enum { BATCH = 6 };
    cva_memo key = {{f, g}, {f_len, g_len, j}, {NULL, 0, 0}};
    if (!cva_oracle_find(oracle, &key)) {
        cva_mark scope = cva_enter(c);
        cva_zx_poly f_cut = {f->coeffs, f_len, 0}, g_cut = {g->coeffs, g_len, 0};
        long first = cva_max(j + 1 - BATCH, j > 0), count = j + 1 - first;
        cva_z_poly *values = cva_z_polys_new(c, count);
        cva_zx_poly_principal_subresultants(c, values, &f_cut, &g_cut, first, count);
        for (long i = 0; i < count; i++) {
            key.numbers[2] = first + i;
            cva_oracle_file(c, oracle, &key, values + i);
        }
        cva_leave(c, scope);
    }
    cva_z_poly value = *cva_oracle_find(oracle, &key); /* a view, since the list may move */
    return cva_oracle_vanishes(c, oracle, &value, x);
}

#endif
