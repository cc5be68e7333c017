/* Bases over the rationals: one run modulo a random prime, replayed modulo many, lifted and proven. */
#ifndef CVA_IDEAL_RATIONAL_H
#define CVA_IDEAL_RATIONAL_H

#include "../ring/residues.h"
#include "lift.h"
#include "modular.h"
#include "proof.h"

/* Where the images of a basis come from: a trace, or the basis itself once it is known. */
typedef struct cva_basis_source {
    const cva_system *shape; /* has the monomials */
    const cva_system *generators;
    const cva_run *run; /* NULL if `digits` has the basis */
    cva_digits digits;
} cva_basis_source;

static cva_basis_source cva_source_of_run(const cva_run *run, const cva_system *generators) {
    cva_basis_source source = {cva_run_basis(run), generators, run, {NULL, 0, 0}};
    return source;
}

static cva_basis_source cva_source_of_basis(const cva_system *basis) {
    long bits = 0, next = 0;
    for (long i = 0; i < cva_system_len(basis); i++)
        bits = cva_max(bits,
                       cva_z_vec_bits(cva_integers(cva_system_at(basis, i)), cva_system_at(basis, i)->len));
    cva_basis_source source = {basis, NULL, NULL,
                               cva_digits_new(basis->table->ctx, cva_system_terms(basis), bits)};
    for (long i = 0; i < cva_system_len(basis); i++) {
        const cva_sparse *f = cva_system_at(basis, i);
        cva_tick(basis->table->ctx, f->len * source.digits.count);
        for (long j = 0; j < f->len; j++)
            cva_digits_set(&source.digits, next++, cva_integers(f) + j);
    }
    return source;
}

/* A cva_image_fn for a source. The row has CVA_MAX_LANES words to spare. */
static bool cva_basis_image(cva_f30_ring *k, cva_f30 *row, const void *data) {
    const cva_basis_source *source = (const cva_basis_source *)data;
    cva_mark scope = cva_enter(k->ctx);
    cva_fp_ring words = cva_fp_ring_make(k->ctx, k->m.p);
    const cva_sparse *images = source->run ? cva_run_replay(&words, source->run, source->generators) : NULL;
    bool good = images || !source->run;
    if (!source->run)
        cva_digits_reduce(k, row, &source->digits);
    for (long i = 0; good && i < cva_system_len(source->shape); i++) {
        long len = cva_system_at(source->shape, i)->len;
        for (long j = 0; images && j < len; j++)
            row[j] = (cva_f30)cva_residues(images + i)[j];
        good = row[0] != 0;
        cva_f30 inverse =
            cva_f30_reciprocal(k, row[0]); /* which also brings plain words to Montgomery's form */
        cva_f30_vec_scale(k, row, row, len, &inverse);
        row += len;
    }
    cva_leave(k->ctx, scope);
    return good;
}

static bool cva_runs_agree(const cva_run *a, const cva_run *b) {
    bool same = cva_system_len(a->system) - a->basis_start == cva_system_len(b->system) - b->basis_start;
    for (long i = 0; same && a->basis_start + i < cva_system_len(a->system); i++)
        same =
            cva_system_lead(a->system, a->basis_start + i) == cva_system_lead(b->system, b->basis_start + i);
    return same;
}

/* A traced run modulo a random prime, in the current scope. A replay cannot notice a row that vanished only
 * there. So where no proof is to follow, a second prime must give the same leads. */
static cva_run *cva_run_learn(const cva_system *generators, cva_run_options options) {
    curvealg_ctx *c = generators->table->ctx;
    cva_run_options second = options;
    options.traced = true;
    for (long attempts = 0;; attempts++) {
        cva_count_attempt(c, attempts);
        cva_mark attempt = cva_enter(c);
        cva_run *run = cva_run_modular(cva_system_modulo(generators, cva_random_prime(c)), options);
        cva_mark scope = cva_enter(c);
        bool trusted =
            !options.probable || run->saturated ||
            cva_runs_agree(run, cva_run_modular(cva_system_modulo(generators, cva_random_prime(c)), second));
        cva_leave(c, trusted ? scope : attempt);
        if (trusted)
            return run;
    }
}

/* The proof follows the critical pairs, whichever rows were used for the guess. */
static bool cva_rational_basis_holds(const cva_system *basis, const cva_system *generators,
                                     const cva_run *run) {
    cva_run_options options = run->options;
    options.signatures = false;
    if (run->options.signatures)
        run = cva_run_modular(cva_system_modulo(generators, run->k.p), options);
    return cva_basis_holds(basis, generators, run);
}

/* The reduced basis, on a table of its own in the current scope. Unless it may be probable, the generators
 * are homogeneous. All but finitely many primes are lucky, and a lucky one leads to a proof. */
static cva_system *cva_rational_basis(const cva_system *generators, cva_run_options options) {
    curvealg_ctx *c = generators->table->ctx;
    cva_system *result = cva_system_in(c, generators->table->vars, generators->table->order, 0);
    long next_prime = 0;
    bool done = false;
    for (long attempt = 0; !done; attempt++) {
        cva_count_attempt(c, attempt);
        cva_mark scope = cva_enter(c);
        cva_basis_source source = cva_source_of_run(cva_run_learn(generators, options), generators);
        const cva_system *basis = cva_lift_all(source.shape, &next_prime, cva_basis_image, &source);
        done = basis && (options.probable || cva_rational_basis_holds(basis, generators, source.run));
        if (done)
            cva_system_import(result, basis);
        cva_leave(c, scope);
    }
    return result;
}

#endif
