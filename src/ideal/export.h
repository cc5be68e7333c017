/* From a member of a system to the user's polynomial, or straight to its text. Both have their terms in lex
 * order.
 */
#ifndef CVA_IDEAL_EXPORT_H
#define CVA_IDEAL_EXPORT_H

#include "../base/parallel.h"
#include "../poly/print.h"
#include "system.h"

/* The part of a positive denominator that it can share with any of the numerators. It is mostly small, and
 * costs a product for each of them where a gcd would cost many. */
static void cva_shared_factor(curvealg_ctx *c, cva_z *shared, const cva_z *denominator,
                              const cva_z *numerators, long len) {
    mpz_set_ui(shared, 1);
    for (long i = 0; i < len; i++) {
        cva_z_tick(c, denominator, 16);
        if (mpz_cmp(numerators + i, denominator) != 0)
            mpz_mul(shared, shared, numerators + i);
        mpz_tdiv_r(shared, shared, denominator);
    }
    mpz_gcd(shared, shared, denominator);
}

/* For each monomial of a table, the number of greater ones in lex order, in the current scope. */
static uint32_t *cva_lex_ranks(const cva_monomials *table) {
    long count = cva_monomial_count(table);
    uint32_t *ranks = CVA_SCRATCH(table->ctx, uint32_t, count);
    cva_mark scope = cva_enter(table->ctx);
    cva_monomials lex = *table;
    lex.order.lex = true;
    for (long u = 0; u < count; u++)
        ranks[u] = (uint32_t)u;
    const long *order = cva_falling_order(&lex, ranks, count);
    for (long i = 0; i < count; i++)
        ranks[order[i]] = (uint32_t)i;
    cva_leave(table->ctx, scope);
    return ranks;
}

/* The places of the terms by rising rank, in the current scope: a radix sort by bytes. */
static const uint32_t *cva_terms_by_rank(const cva_monomials *table, const cva_sparse *f,
                                         const uint32_t *ranks) {
    enum { DIGITS = 256 };
    uint32_t *order = CVA_SCRATCH(table->ctx, uint32_t, 2 * f->len + DIGITS + 1), *next = order + f->len;
    uint32_t *starts = next + f->len;
    for (long j = 0; j < f->len; j++)
        order[j] = (uint32_t)j;
    for (int shift = 0; shift < cva_ceil_log2(cva_monomial_count(table)); shift += 8) {
        uint32_t *previous = order;
        memset(starts, 0, (DIGITS + 1) * sizeof *starts);
        for (long j = 0; j < f->len; j++)
            starts[(ranks[f->monomials[j]] >> shift) % DIGITS + 1]++;
        for (long digit = 1; digit < DIGITS; digit++)
            starts[digit] += starts[digit - 1];
        for (long j = 0; j < f->len; j++)
            next[starts[(ranks[f->monomials[order[j]]] >> shift) % DIGITS]++] = order[j];
        order = next;
        next = previous;
    }
    return order;
}

/* A polynomial of a system over a positive denominator; modulo a prime there is none. */
typedef struct cva_export {
    const cva_system *system;
    const cva_sparse *f;
    const cva_z *denominator;
    cva_z *shared;         /* as for cva_shared_factor */
    const uint32_t *order; /* of the terms */
} cva_export;

/* In the current scope. `ranks` are those of the table in lex order. */
static cva_export cva_export_new(const cva_system *system, const uint32_t *ranks, const cva_sparse *f,
                                 const cva_z *denominator) {
    cva_export member = {system, f, denominator, cva_z_vec(system->table->ctx, 1),
                         cva_terms_by_rank(system->table, f, ranks)};
    if (!system->modulus)
        cva_shared_factor(system->table->ctx, member.shared, denominator, cva_integers(f), f->len);
    return member;
}

/* Sets a, whose denominator is 1 modulo a prime, to the coefficient of term i. */
static void cva_export_coefficient(curvealg_ctx *c, cva_q *a, const cva_export *member, long i) {
    if (member->system->modulus) {
        cva_mpz_set_u64(mpq_numref(a), cva_residues(member->f)[i]);
        return;
    }
    const cva_z *numerator = cva_integers(member->f) + i, *denominator = member->denominator;
    cva_z_tick(c, denominator, 16);
    mpz_gcd(mpq_denref(a), numerator, mpz_cmp(numerator, denominator) == 0 ? denominator : member->shared);
    mpz_divexact(mpq_numref(a), numerator, mpq_denref(a));
    mpz_divexact(mpq_denref(a), denominator, mpq_denref(a));
}

/* For an r that is 0. */
static void cva_export_mpoly(cva_mpoly *r, cva_export member) {
    const cva_monomials *table = member.system->table;
    cva_mpoly_reserve(table->ctx, r, member.f->len);
    for (long place = 0; place < member.f->len; place++) {
        long i = (long)member.order[place];
        cva_export_coefficient(table->ctx,
                               cva_mpoly_push(table->ctx, r, cva_exponents(table, member.f->monomials[i])),
                               &member, i);
    }
}

/* ---- Text ---- */

enum { CVA_TERMS_IN_PIECE = 256 };

/* The monomials of a table as they follow a coefficient: "*x^2*y", or nothing for 1. */
typedef struct cva_spellings {
    cva_names names;
    cva_text *text;
    long *starts;
} cva_spellings;

/* In the current scope. */
static cva_spellings cva_spellings_new(const cva_monomials *table, cva_names names) {
    curvealg_ctx *c = table->ctx;
    cva_spellings all = {names, cva_text_new(c), CVA_NEW(c, long, cva_monomial_count(table) + 1)};
    cva_q *one = cva_q_vec(c, 1);
    mpq_set_ui(one, 1, 1);
    for (long u = 1; u < cva_monomial_count(table); u++) {
        cva_text_put_char(c, all.text, '*');
        cva_print_term(c, all.text, one, cva_exponents(table, (cva_monomial)u), names, true);
        all.starts[u + 1] = all.text->len;
    }
    return all;
}

typedef struct cva_text_job {
    cva_export member;
    const cva_spellings *spellings;
    cva_text **pieces;
} cva_text_job;

static void cva_text_piece_task(curvealg_ctx *c, void *data, long index) {
    const cva_text_job *job = (const cva_text_job *)data;
    const cva_export *member = &job->member;
    const long *starts = job->spellings->starts;
    cva_text *text = job->pieces[index];
    cva_q *a = cva_q_vec(c, 1);
    cva_text_reserve(c, text, (size_t)32 * CVA_TERMS_IN_PIECE);
    for (long place = index * CVA_TERMS_IN_PIECE;
         place < cva_min((index + 1) * CVA_TERMS_IN_PIECE, member->f->len); place++) {
        cva_monomial u = member->f->monomials[member->order[place]];
        cva_names names = job->spellings->names;
        cva_export_coefficient(c, a, member, (long)member->order[place]);
        bool spelled = u != CVA_MONOMIAL_ONE && mpz_cmpabs(mpq_numref(a), mpq_denref(a)) != 0;
        names.count = spelled ? 0 : names.count;
        cva_print_term(c, text, a, cva_exponents(member->system->table, u), names, place == 0);
        if (spelled)
            cva_text_put_bytes(c, text, job->spellings->text->bytes + starts[u],
                               (size_t)(starts[u + 1] - starts[u]));
    }
}

/* What cva_mpoly_print writes, for a polynomial that is not 0. */
static void cva_export_text(cva_text *text, cva_export member, const cva_spellings *spellings) {
    curvealg_ctx *c = member.system->table->ctx;
    long count = (member.f->len - 1) / CVA_TERMS_IN_PIECE + 1;
    long limbs = member.system->modulus ? 1 : (long)mpz_size(member.denominator);
    cva_text_job job = {member, spellings, CVA_SCRATCH(c, cva_text *, count)};
    for (long i = 0; i < count; i++)
        job.pieces[i] = cva_text_new(c);
    cva_parallel(c, NULL, cva_text_piece_task, &job, count, 100.0 * (double)(CVA_TERMS_IN_PIECE * limbs));
    for (long i = 0; i < count; i++)
        cva_text_put_bytes(c, text, job.pieces[i]->bytes, (size_t)job.pieces[i]->len);
}

#endif
