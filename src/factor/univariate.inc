/* Factorization in one variable over a finite field F_q, after roots/finite.inc: Kaltofen and Shoup's
 * distinct-degree stage, and von zur Gathen and Shoup's equal-degree stage.
 *
 * An irreducible polynomial of degree d divides x^(q^i) - x^(q^j) exactly when d divides i - j. */

/* a <- a + a^q + ... + a^(q^(d - 1)), by doubling the number of terms. `frobenius` is the table of x^q. */
static void CVA_R(residue_trace)(CVA_RING *k, CVA_POLY *a, long d, const CVA_R(powers) * frobenius,
                                 const CVA_POLY *x_to_q) {
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    CVA_POLY *sum = CVA_R(polys_new)(k, 3), *step = sum + 1, *t = sum + 2;
    CVA_R(poly_set)(k, sum, a);
    CVA_R(poly_set)(k, step, x_to_q); /* x^(q^m), while the sum has m terms */
    for (int bit = cva_bit_length((uint64_t)d) - 2; bit >= 0; bit--) {
        cva_mark turn = cva_enter(c);
        const CVA_R(powers) *jump = CVA_R(powers_new)(k, step, 2, frobenius->ring);
        CVA_R(residue_compose)(k, t, sum, jump);
        CVA_R(poly_add)(k, sum, sum, t);
        if (bit > 0)
            CVA_R(residue_compose)(k, step, step, jump);
        if (d >> bit & 1) {
            CVA_R(residue_compose)(k, sum, sum, frobenius);
            CVA_R(poly_add)(k, sum, sum, a);
            if (bit > 0)
                CVA_R(residue_compose)(k, step, step, frobenius);
        }
        cva_leave(c, turn);
    }
    CVA_R(poly_swap)(a, sum);
    cva_leave(c, scope);
}

/* Moves a proper factor of f, a product of two or more irreducibles of degree d, to `part`. Both get their
 * own x^q. */
static void CVA_R(split_equal_degree)(CVA_RING *k, CVA_POLY *f, CVA_POLY *x_to_q, CVA_POLY *part,
                                      CVA_POLY *part_x_to_q, long d) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    const CVA_R(residues) *ring = CVA_R(residues_new)(k, f);
    CVA_POLY *a = CVA_R(polys_new)(k, 1);
    CVA_R(residue_reduce)(k, x_to_q, ring);
    const CVA_R(powers) *frobenius = CVA_R(powers_new)(k, x_to_q, d > 1, ring);
    do {
        CVA_R(poly_random)(k, a, d > 1 ? ring->degree : 2);
        CVA_R(residue_trace)(k, a, d, frobenius, x_to_q);
        CVA_R(residue_separate)(k, part, a, ring);
    } while (part->len == 1 || part->len == f->len);
    CVA_R(poly_divrem)(k, f, NULL, f, part);
    CVA_R(poly_set)(k, part_x_to_q, x_to_q);
    cva_leave(CVA_R(context)(k), scope);
}

/* The distinct-degree stage, for one squarefree polynomial. */
typedef struct CVA_R(sieve) {
    cva_list *factors;
    long multiplicity;
    CVA_POLY *rest; /* has no factor of degree up to `reached` */
    long reached;
    CVA_POLY *babies; /* x^(q^i) for 0 <= i <= steps, modulo a multiple of `rest` */
    long steps;
} CVA_R(sieve);

/* Appends the factors of f, which all have degree d. It uses f up. */
static void CVA_R(sieve_take)(CVA_RING *k, CVA_R(sieve) * s, CVA_POLY *f, long d) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    long count = (f->len - 1) / d;
    CVA_POLY *parts = CVA_R(polys_new)(k, 2 * count), *x_to_q = parts + count;
    CVA_R(poly_swap)(parts, f);
    CVA_R(poly_set)(k, x_to_q, s->babies + 1);
    for (long i = 0, made = 1; i < count; i++) {
        for (; parts[i].len - 1 > d; made++)
            CVA_R(split_equal_degree)(k, parts + i, x_to_q + i, parts + made, x_to_q + made, d);
        CVA_R(factors_take)(k, s->factors, parts + i, s->multiplicity);
    }
    cva_leave(CVA_R(context)(k), scope);
}

/* Takes from `found`, which has no factor of degree up to `reached`, those of the next `steps` degrees. The
 * giant step is x^(q^(reached + steps)). */
static void CVA_R(sieve_interval)(CVA_RING *k, CVA_R(sieve) * s, CVA_POLY *found, const CVA_POLY *giant) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *part = CVA_R(polys_new)(k, 1);
    for (long i = 1; i <= s->steps && found->len > 1; i++) {
        long d = s->reached + i;
        if (found->len - 1 < 2 * d) {
            CVA_R(factors_take)(k, s->factors, found, s->multiplicity);
            break;
        }
        CVA_R(poly_sub)(k, part, giant, s->babies + s->steps - i);
        CVA_R(poly_gcd)(k, part, part, found);
        if (part->len > 1) {
            CVA_R(poly_divrem)(k, found, NULL, found, part);
            CVA_R(sieve_take)(k, s, part, d);
        }
    }
    s->reached += s->steps;
    cva_leave(CVA_R(context)(k), scope);
}

static inline bool CVA_R(sieve_is_done)(const CVA_R(sieve) * s, long reached) {
    return s->rest->len - 1 < 2 * (reached + 1);
}

/* Takes up to `batch` giant steps, which share one gcd. `giant` is the next one, before and after. */
static void CVA_R(sieve_advance)(CVA_RING *k, CVA_R(sieve) * s, CVA_POLY *giant, const CVA_R(powers) * jump,
                                 const CVA_R(residues) * ring, long batch) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_POLY *found = CVA_R(polys_new)(k, 3 + 2 * batch), *difference = found + 1, *part = found + 2;
    CVA_POLY *giants = found + 3, *products = giants + batch;
    long count = 0;
    CVA_R(poly_set_si)(k, found, 1);
    for (; count < batch && !CVA_R(sieve_is_done)(s, s->reached + count * s->steps); count++) {
        CVA_R(poly_set)(k, giants + count, giant);
        CVA_R(residue_reduce)(k, giants + count, ring);
        for (long i = 0; i < s->steps; i++) {
            CVA_R(poly_sub)(k, difference, giants + count, s->babies + i);
            CVA_R(residue_mul)(k, found, found, difference, ring);
        }
        CVA_R(poly_set)(k, products + count, found);
        if (!CVA_R(sieve_is_done)(s, s->reached + (count + 1) * s->steps))
            CVA_R(residue_compose)(k, giant, giant, jump);
    }
    CVA_R(poly_gcd)(k, found, s->rest, found);
    CVA_R(poly_divrem)(k, s->rest, NULL, s->rest, found);
    for (long j = 0; j < count; j++) {
        CVA_R(poly_gcd)(k, part, products + j, found);
        CVA_R(poly_divrem)(k, found, NULL, found, part);
        CVA_R(sieve_interval)(k, s, part, giants + j);
    }
    cva_leave(CVA_R(context)(k), scope);
}

static void CVA_R(sieve_set_babies)(CVA_RING *k, CVA_R(sieve) * s, const CVA_R(residues) * ring) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_R(poly_set_variable)(k, s->babies);
    CVA_R(residue_frobenius)(k, s->babies + 1, ring);
    const CVA_R(powers) *frobenius = CVA_R(powers_new)(k, s->babies + 1, s->steps - 1, ring);
    for (long i = 2; i <= s->steps; i++)
        CVA_R(residue_compose)(k, s->babies + i, s->babies + i - 1, frobenius);
    cva_leave(CVA_R(context)(k), scope);
}

/* Appends the monic irreducible factors of f, which is monic and squarefree, with the given multiplicity. */
static void CVA_R(poly_factor_squarefree)(CVA_RING *k, cva_list *factors, const CVA_POLY *f,
                                          long multiplicity) {
    enum { GIANT_STEPS_PER_GCD = 4 };
    curvealg_ctx *c = CVA_R(context)(k);
    cva_mark scope = cva_enter(c);
    long steps = (long)sqrt((double)f->len / 2.5) + 1;
    CVA_POLY *giant = CVA_R(polys_new)(k, steps + 3);
    CVA_R(sieve) s = {factors, multiplicity, giant + 1, 0, giant + 2, steps};
    CVA_R(poly_set)(k, s.rest, f);
    if (f->len > 2) {
        const CVA_R(residues) *ring = CVA_R(residues_new)(k, f);
        CVA_R(sieve_set_babies)(k, &s, ring);
        CVA_R(poly_set)(k, giant, s.babies + steps);
        for (long batch = 1; !CVA_R(sieve_is_done)(&s, s.reached);) {
            /* One modulus serves until a third of it has been taken out. */
            cva_mark phase = cva_enter(c);
            ring = CVA_R(residues_new)(k, s.rest);
            for (long i = 0; i <= steps; i++)
                CVA_R(residue_reduce)(k, s.babies + i, ring);
            long uses = (ring->degree / 2 - s.reached) / steps;
            const CVA_R(powers) *jump = CVA_R(powers_new)(k, s.babies + steps, uses, ring);
            do {
                CVA_R(sieve_advance)(k, &s, giant, jump, ring, batch);
                batch = cva_min(batch + 1, GIANT_STEPS_PER_GCD);
            } while (!CVA_R(sieve_is_done)(&s, s.reached) && 3 * s.rest->len > 2 * ring->degree);
            cva_leave(c, phase);
        }
    }
    CVA_R(factors_take)(k, factors, s.rest, multiplicity);
    cva_leave(c, scope);
}

/* Appends the monic irreducible factors of f != 0 to a list from factors_new, in no particular order. */
static void CVA_R(poly_factor)(CVA_RING *k, cva_list *factors, const CVA_POLY *f) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    cva_list *parts = CVA_R(factors_new)(k);
    CVA_R(poly_squarefree)(k, parts, f);
    for (long i = 0; i < parts->len; i++) {
        const CVA_R(factor) *part = CVA_R(factor_at)(parts, i);
        CVA_R(poly_factor_squarefree)(k, factors, &part->poly, part->multiplicity);
    }
    cva_leave(CVA_R(context)(k), scope);
}
