/* Lifting a rational parametrization whose parameter is the last variable, and proving it by its height. See
 * parametrize.h. */
#ifndef CVA_IDEAL_PARAMETER_H
#define CVA_IDEAL_PARAMETER_H

#include "reorder.h"
#include "substitute.h"

/* An image is f, with its leading 1 first, and then `size` coefficients for each other variable. */
typedef struct cva_parameter_job {
    cva_basis_source source;
    long size, len;
} cva_parameter_job;

/* While the source is a trace, the image of the basis is left behind the row. */
static bool cva_parameter_image(cva_f30_ring *k, cva_f30 *row, const void *data) {
    const cva_parameter_job *job = (const cva_parameter_job *)data;
    cva_f30 *coeffs =
        job->source.run ? row + job->len : CVA_SCRATCH(k->ctx, cva_f30, job->source.digits.width);
    if (!cva_basis_image(k, coeffs, &job->source))
        return false;
    cva_quotient q = cva_quotient_of_basis(cva_f30_ground_new(k), job->source.shape, coeffs);
    cva_f30_poly *shape = cva_f30_quotient_shape(&q, true);
    if (cva_f30_poly_degree(shape) < job->size)
        return false;
    cva_f30_shape_flatten(k, row, shape, job->source.shape->table->vars);
    return true;
}

typedef struct cva_parameter_lift {
    cva_parameter_job job;
    cva_basis_source trace;
    cva_lift *lift, *side; /* of the row, and of the basis */
    long replayed;         /* so many of the first images come from the trace */
} cva_parameter_lift;

static void cva_parameter_extend(cva_parameter_lift *state) {
    const cva_basis_source *source = &state->job.source;
    cva_lift_extend(state->lift, state->job.len + (source->run ? cva_system_terms(source->shape) : 0),
                    cva_parameter_image, &state->job);
    if (source->run)
        state->replayed = state->lift->primes->len;
}

/* Guesses the row as one integer vector, or returns NULL. The basis is lifted on the side: if it is done
 * first, reducing it is much cheaper than a replay.
 *
 * This ends, even if the trace or the lifted basis is wrong. The source changes at most once, and the last
 * one gives a fixed rational basis. Whether or not that is a Groebner basis, the row is a rational function
 * of its coefficients, so all but finitely many images are those of one rational vector. It agrees with the
 * reference, as the basis does, and lift.h finds it in spite of the other images. A wrong one is left to the
 * proof. */
static const cva_sparse *cva_parameter_guess(cva_parameter_lift *state) {
    cva_lift *lift = state->lift, *side = state->side;
    while (!cva_lift_try(lift)) {
        if (cva_lift_is_lost(lift))
            return NULL;
        cva_parameter_extend(state);
        for (long i = side->primes->len; i < state->replayed; i++)
            cva_lift_add(side, cva_lift_prime(lift, i), cva_lift_row(lift, i) + state->job.len);
        if (state->job.source.run && cva_lift_try(side))
            state->job.source = cva_source_of_basis(side->result);
    }
    return cva_system_at(lift->result, 0);
}

/* For a traced run, and the parametrization modulo its prime. In the current scope. */
static cva_parameter_lift cva_parameter_lift_new(const cva_run *run, const cva_system *generators,
                                                 cva_fp_poly *shape, long *next_prime) {
    long size = cva_fp_poly_degree(shape), vars = generators->table->vars;
    cva_basis_source trace = cva_source_of_run(run, generators);
    cva_system *reference = cva_system_new(generators->table, run->k.p);
    cva_sparse image = cva_system_push(reference, vars * size + 1);
    cva_fp_ring k = run->k;
    memset(image.monomials, 0, (size_t)image.len * sizeof(cva_monomial));
    cva_fp_shape_flatten(&k, cva_residues(&image), shape, vars);
    cva_parameter_lift state = {{trace, size, image.len},
                                trace,
                                cva_lift_new(reference, next_prime),
                                cva_lift_new(trace.shape, next_prime),
                                0};
    return state;
}

/* f and the numerators, in the current scope. That of the parameter is t f' - deg(f) f. */
static cva_z_poly *cva_parameter_polys(curvealg_ctx *c, const cva_sparse *row, long size, long vars) {
    cva_z_poly *f = cva_z_polys_new(c, vars + 1);
    cva_z_poly_set_vec(c, f, cva_integers(row), size + 1);
    cva_z_poly_reverse(c, f, f, size + 1);
    for (long v = 1; v < vars; v++)
        cva_z_poly_set_vec(c, f + v, cva_integers(row) + v * size + 1, size);
    cva_z_poly_fit(c, f + vars, size);
    for (long i = 0; i < size; i++)
        mpz_mul_si(f[vars].coeffs + i, f->coeffs + i, i - size);
    cva_z_poly_normalize(c, f + vars, size);
    return f;
}

/* ---- The proof by heights, which docs/solving.md derives ---- */

/* For n equations in n variables whose run met the Hilbert bound, a b such that some integer multiple of the
 * true row is below 2^b; otherwise infinity. With D solutions that bound is 2^D 2 D times the product of the
 * |f_i|^(D / deg f_i), where |f| is the sum of the sizes of the coefficients. */
static double cva_parameter_height(const cva_parameter_lift *state) {
    const cva_system *generators = state->trace.generators;
    long size = state->job.size;
    double bezout = 1;
    for (long i = 0; i < cva_system_len(generators); i++)
        bezout *= (double)cva_system_lead_degree(generators, i);
    if (!state->trace.run->saturated || cva_system_len(generators) != generators->table->vars ||
        bezout != (double)size)
        return HUGE_VAL;
    cva_mag bound = cva_mag_make((uint64_t)size, size + 1);
    for (long i = 0; i < cva_system_len(generators); i++)
        bound = cva_mag_mul(bound, cva_mag_pow(cva_sparse_norm1(cva_system_at(generators, i)),
                                               size / cva_system_lead_degree(generators, i)));
    return (double)bound.exp;
}

/* Whether the guess is the true row; UNKNOWN if no bound shows it within a few times the primes so far. An
 * image that comes from the trace is that of the true row. If the guess a and the true integer row A agree
 * modulo M, then M divides each a_j A_0 - a_0 A_j, which is 0 once M is large enough. */
static curvealg_truth cva_parameter_confirm(cva_parameter_lift *state, const cva_sparse *guess) {
    cva_lift *lift = state->lift;
    curvealg_ctx *c = lift->reference->table->ctx;
    long bits = cva_z_vec_bits(cva_integers(guess), guess->len);
    double primes = (cva_parameter_height(state) + (double)bits + 1) / (double)CVA_PRIME_BITS;
    if (primes > 4 * (double)state->replayed)
        return CURVEALG_UNKNOWN;
    state->job.source = state->trace;
    lift->primes->len = lift->rows->len = state->replayed;
    while ((double)state->replayed <= primes)
        cva_parameter_extend(state);
    cva_digits digits = cva_digits_new(c, guess->len, bits);
    cva_f30 *residues = CVA_SCRATCH(c, cva_f30, 2 * digits.width), *scaled = residues + digits.width;
    for (long j = 0; j < guess->len; j++)
        cva_digits_set(&digits, j, cva_integers(guess) + j);
    for (long i = 0; i < state->replayed; i++) {
        cva_f30_ring k = cva_f30_ring_make(c, cva_lift_prime(lift, i));
        cva_digits_reduce(&k, residues, &digits);
        cva_f30_vec_scale(&k, scaled, cva_lift_row(lift, i), guess->len, residues);
        if (memcmp(scaled, residues, (size_t)guess->len * sizeof(cva_f30)) != 0)
            return CURVEALG_NO;
    }
    return CURVEALG_YES;
}

#endif
