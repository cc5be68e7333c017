/* The exact check that a rational parametrization satisfies polynomial equations. See parametrize.h.
 *
 * The last variable is the parameter t, and the others are g / f'. An equation of degree w in those gives the
 * numerator P, an integer polynomial in t, over f'^w. Modulo each of many primes, P is divided by the
 * primitive part F of f, and the quotients are lifted to Q. If the product of the primes exceeds the sizes of
 * P and of F Q together, then P = F Q. */
#ifndef CVA_IDEAL_SUBSTITUTE_H
#define CVA_IDEAL_SUBSTITUTE_H

#include "../poly/f30_poly.h"
#include "../poly/z_poly.h"
#include "../ring/crt.h"
#include "../ring/residues.h"
#include "system.h"

typedef struct cva_substitution {
    const cva_system *equations; /* in lex order */
    long size;                   /* the degree of f */
    cva_digits digits;           /* size + 1 coefficients each: F, f', and then the g */
    long *lens;                  /* a bound on the terms of each P */
    long longest, total;         /* of those, and the terms of all quotients */
    cva_prime *primes;
    cva_f30 **rows; /* the quotients; NULL after a remainder */
} cva_substitution;

/* The values of a numerator over f'^weight at the leaves of a transform. The weight -1 stands for 0. */
typedef struct cva_weighted {
    cva_f30 *values;
    long weight;
} cva_weighted;

typedef struct cva_horner {
    cva_f30_ring *k;
    const cva_ntt *ntt;
    cva_f30 **factors; /* the values of f', and of each g */
    cva_list *powers;  /* of f', from the first on */
    long points;
} cva_horner;

/* Brings a value that is not 0 to a greater weight. */
static void cva_weighted_raise(const cva_horner *at, cva_weighted *x, long weight) {
    cva_f30_ring *k = at->k;
    long gap = weight - x->weight;
    while (at->powers->len < gap) {
        cva_f30 *next = CVA_SCRATCH(k->ctx, cva_f30, at->points);
        k->kernels->mul(k->m, next, ((cva_f30 **)at->powers->items)[at->powers->len - 1], at->factors[0],
                        at->points);
        *(cva_f30 **)cva_list_push(k->ctx, at->powers) = next;
    }
    if (gap > 0)
        k->kernels->mul(k->m, x->values, x->values, ((cva_f30 **)at->powers->items)[gap - 1], at->points);
    x->weight = weight;
}

/* One step of Horner's rule in a variable: x <- (x + y) variable^power, and y <- 0. */
static void cva_weighted_absorb(const cva_horner *at, cva_weighted *x, cva_weighted *y, long variable,
                                long power) {
    cva_f30_ring *k = at->k;
    if (x->weight < 0) {
        cva_weighted zero = *x;
        *x = *y;
        *y = zero;
    } else {
        long weight = cva_max(x->weight, y->weight);
        cva_weighted_raise(at, x, weight);
        cva_weighted_raise(at, y, weight);
        cva_f30_vec_addmul(k, x->values, y->values, at->points, &k->m.one);
        y->weight = -1;
    }
    for (long i = 0; i < power; i++, x->weight++) {
        cva_tick(k->ctx, at->points);
        k->kernels->mul(k->m, x->values, x->values, at->factors[1 + variable], at->points);
    }
}

/* The values of P, in the current scope. Sum v is the running one of Horner's rule in variable v. */
static cva_f30 *cva_horner_evaluate(const cva_horner *at, const cva_monomials *table, const cva_sparse *p) {
    cva_f30_ring *k = at->k;
    long last = table->vars - 1;
    cva_f30_poly *in_t = cva_f30_polys_new(k, 1);
    cva_weighted *sums = CVA_NEW(k->ctx, cva_weighted, last + 1);
    for (long v = 0; v <= last; v++) {
        sums[v].values = CVA_SCRATCH(k->ctx, cva_f30, at->ntt->size);
        sums[v].weight = -1;
    }
    for (long i = 0; i < p->len; i++) {
        const uint32_t *now = cva_exponents(table, p->monomials[i]);
        const uint32_t *next = i + 1 < p->len ? cva_exponents(table, p->monomials[i + 1]) : NULL;
        long first = 0;
        while (next && now[first] == next[first])
            first++;
        long len = cva_max(in_t->len, (long)now[last] + 1);
        cva_f30_poly_pad(k, in_t, len);
        in_t->len = len;
        cva_f30_set_mpz(k, in_t->coeffs + now[last], cva_integers(p) + i);
        if (next && first == last)
            continue;
        cva_ntt_evaluate_node(at->ntt, sums[last].values, cva_round_up(at->points, cva_ntt_size(len)), 0,
                              in_t->coeffs, len);
        sums[last].weight = in_t->len = 0;
        for (long v = last - 1; v >= first; v--)
            cva_weighted_absorb(at, sums + v, sums + v + 1, v,
                                (long)(now[v] - (next && v == first ? next[v] : 0)));
    }
    return sums->values;
}

static void cva_substitution_task(curvealg_ctx *c, void *data, long index) {
    const cva_substitution *job = (const cva_substitution *)data;
    const cva_monomials *table = job->equations->table;
    cva_f30_ring k = cva_f30_ring_make(c, job->primes[index]);
    cva_ntt ntt = cva_ntt_make(&k, job->longest);
    cva_f30 *residues = CVA_SCRATCH(c, cva_f30, job->digits.width), *row = job->rows[index];
    cva_horner at = {&k, &ntt, CVA_SCRATCH(c, cva_f30 *, table->vars),
                     cva_list_new(c, sizeof(cva_f30 *), NULL), 0};
    cva_f30_poly *divisor = cva_f30_polys_new(&k, 3), *rest = divisor + 1, *quotient = divisor + 2;
    cva_digits_reduce(&k, residues, &job->digits);
    cva_f30_poly_set_vec(&k, divisor, residues, job->size + 1);
    for (long v = 0; v < table->vars; v++)
        at.factors[v] = cva_ntt_evaluate(&ntt, residues + (v + 1) * (job->size + 1), job->size, job->longest);
    *(cva_f30 **)cva_list_push(c, at.powers) = at.factors[0];
    for (long i = 0; i < cva_system_len(job->equations); i++) {
        cva_mark scope = cva_enter(c);
        at.powers->len = 1;
        at.points = cva_round_up(job->lens[i], CVA_MIN_TRANSFORM);
        cva_f30 *values = cva_horner_evaluate(&at, table, cva_system_at(job->equations, i));
        cva_ntt_interpolate(&ntt, values, at.points);
        cva_f30_poly_set_vec(&k, rest, values, job->lens[i]);
        cva_f30_poly_divrem(&k, quotient, rest, rest, divisor);
        if (rest->len > 0)
            job->rows[index] = NULL;
        cva_f30_poly_pad(&k, quotient, job->lens[i] - job->size);
        cva_f30_vec_set(&k, row, quotient->coeffs, job->lens[i] - job->size);
        row += job->lens[i] - job->size;
        cva_leave(c, scope);
    }
}

static cva_mag cva_sparse_norm1(const cva_sparse *f) {
    cva_z_poly view;
    memset(&view, 0, sizeof view);
    view.coeffs = cva_integers(f);
    view.len = f->len;
    return cva_z_poly_norm1(&view);
}

/* Sets the lengths, each of which passes the degree of f. Returns b such that the coefficients of each P are
 * below 2^b, given that the sums of the sizes of those of f' and of each g are below 2^factor_bits. */
static long cva_substitution_measure(cva_substitution *job, long factor_bits) {
    const cva_monomials *table = job->equations->table;
    curvealg_ctx *c = table->ctx;
    long bits = 0;
    job->lens = CVA_SCRATCH(c, long, cva_system_len(job->equations));
    for (long i = 0; i < cva_system_len(job->equations); i++) {
        const cva_sparse *p = cva_system_at(job->equations, i);
        long weight = 0, power = 0;
        for (long j = 0; j < p->len; j++) {
            long of_t = (long)cva_exponents(table, p->monomials[j])[table->vars - 1];
            power = cva_max(power, of_t);
            weight = cva_max(weight, cva_monomial_degree(table, p->monomials[j]) - of_t);
        }
        cva_limit_numbers(c, 2 * ((double)weight * (double)job->size + (double)power),
                          (double)weight * (double)factor_bits);
        job->lens[i] = cva_max(weight * (job->size - 1) + power, job->size) + 1;
        job->longest = cva_max(job->longest, job->lens[i]);
        job->total += job->lens[i] - job->size;
        bits = cva_max(bits, weight * factor_bits + cva_sparse_norm1(p).exp);
    }
    return bits;
}

/* The bits of the lifted quotients, for primes whose product passes 2^bits; or -1 after a remainder. */
static long cva_substitution_quotient_bits(cva_substitution *job, const cva_z *lead, long bits) {
    curvealg_ctx *c = job->equations->table->ctx;
    cva_mark scope = cva_enter(c);
    long count = bits / CVA_PRIME_BITS + 1;
    cva_limit_numbers(c, 2 * (double)job->total, (double)bits);
    job->primes = CVA_SCRATCH(c, cva_prime, count);
    job->rows = CVA_SCRATCH(c, cva_f30 *, count);
    for (long i = 0, next = 0; i < count; i++) {
        do
            job->primes[i] = cva_nth_prime(c, next++);
        while (mpz_divisible_ui_p(lead, job->primes[i].p));
        if (!cva_ntt_fits(job->primes[i], job->longest))
            cva_fail(c, CURVEALG_TOO_LARGE, "the proof of the solutions is too large for word-size primes");
        job->rows[i] = CVA_SCRATCH(c, cva_f30, job->total);
    }
    cva_parallel(c, "proving", cva_substitution_task, job, count, 100.0 * (double)job->total);
    bool divisible = true;
    for (long i = 0; i < count; i++)
        divisible = divisible && job->rows[i];
    cva_z *quotients = cva_z_vec(c, job->total);
    if (divisible)
        cva_crt_reconstruct(c, quotients, job->total, job->primes, job->rows, count);
    bits = divisible ? cva_z_vec_bits(quotients, job->total) : -1;
    cva_leave(c, scope);
    return bits;
}

/* For f and the numerators. A true quotient is hardly ever larger than P, and by Mignotte's bound never by
 * more than 2^degree. */
static bool cva_parametrization_holds(const cva_system *equations, const cva_z_poly *polys) {
    curvealg_ctx *c = equations->table->ctx;
    cva_mark scope = cva_enter(c);
    cva_order lex = {true, 0, false};
    long vars = equations->table->vars, size = polys->len - 1, factor_bits = 0;
    cva_system *sorted = cva_system_in(c, vars, lex, 0);
    cva_z_poly *primitive = cva_z_polys_new(c, 2), *derivative = primitive + 1;
    cva_system_import(sorted, equations);
    cva_z_poly_primitive(c, primitive, polys);
    cva_z_poly_derivative(c, derivative, polys);
    for (long v = 0; v < vars; v++)
        factor_bits = cva_max(factor_bits, cva_z_poly_norm1(v ? polys + v : derivative).exp);
    long divisor_bits = cva_z_poly_norm1(primitive).exp;
    cva_substitution job = {
        sorted, size, cva_digits_new(c, (vars + 1) * (size + 1), cva_max(factor_bits, divisor_bits)),
        NULL,   0,    0,
        NULL,   NULL};
    for (long v = 0; v <= vars; v++) {
        const cva_z_poly *f = v < 2 ? primitive + v : polys + v - 1;
        for (long i = 0; i < f->len; i++)
            cva_digits_set(&job.digits, v * (size + 1) + i, f->coeffs + i);
    }
    long bits = cva_substitution_measure(&job, factor_bits) + 32, quotient_bits = 0;
    bool holds = job.total == 0;
    for (int turn = 0; turn < 2 && !holds && quotient_bits >= 0; turn++, bits += job.longest + divisor_bits) {
        quotient_bits = cva_substitution_quotient_bits(&job, cva_z_poly_lead(primitive), bits);
        holds = quotient_bits >= 0 && quotient_bits + divisor_bits < bits;
    }
    cva_leave(c, scope);
    return holds;
}

#endif
