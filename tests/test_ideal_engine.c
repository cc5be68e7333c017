/* The inside of the Groebner engine: the F5 criterion, the kernels, unlucky primes and the proofs. */
#define CURVEALG_STATIC
#define CURVEALG_THREADS
#include "internal.h"

/* The engine over a field that the library does not itself instantiate it for. */
#define CVA_R(name) cva_fq_##name
#define CVA_T cva_fq
#include "../src/ideal/ground.inc"
#undef CVA_R
#undef CVA_T

static const cva_run_options F4 = {false, false, false, 0, NULL}, F5 = {true, false, false, 0, NULL};

/* Dense forms with random coefficients, which are a regular sequence but for a chance of about 1 / p. */
static cva_system *random_forms(curvealg_ctx *c, long vars, const long *degrees, long count, uint64_t p) {
    cva_system *system = cva_system_in(c, vars, cva_grevlex(), p);
    for (long i = 0; i < count; i++) {
        const cva_list *monomials = cva_monomials_of_degree(system->table, degrees[i]);
        cva_sparse f = cva_system_push(system, monomials->len);
        for (long j = 0; j < f.len; j++) {
            f.monomials[j] = cva_monomial_items(monomials)[j];
            cva_residues(&f)[j] = cva_random_below(c, 2) ? p - 1 : 1 + cva_random_below(c, p - 1);
        }
    }
    return system;
}

static bool same_systems(const cva_system *a, const cva_system *b) {
    bool same = cva_system_len(a) == cva_system_len(b);
    for (long i = 0; same && i < cva_system_len(a); i++) {
        const cva_sparse *f = cva_system_at(a, i), *g = cva_system_at(b, i);
        same = f->len == g->len && memcmp(f->coeffs, g->coeffs, (size_t)f->len * sizeof(cva_fp)) == 0 &&
               memcmp(f->monomials, g->monomials, (size_t)f->len * sizeof(cva_monomial)) == 0;
    }
    return same;
}

static bool same_bases(const cva_run *first, const cva_run *second) {
    return same_systems(cva_run_basis(first), cva_run_basis(second));
}

/* Critical pairs without the Hilbert bound do reduce to zero, and so does F5 once the sequence is not
 * regular. */
static void no_row_vanishes_on_a_regular_sequence(curvealg_ctx *c) {
    static const long degrees[][6] = {{2, 2, 2, 2, 2, 2}, {4, 2, 3, 3, 1, 2}, {3, 3, 3, 2, 2, 4}};
    for (long trial = 0; trial < 12; trial++) {
        long count = 3 + trial % 4, vars = count + trial % 2;
        const cva_system *forms = random_forms(c, vars, degrees[trial % 3], count, 2147483647);
        cva_run *signatures = cva_run_modular(forms, F5), *pairs = cva_modular_run_new(forms, F4);
        pairs->pairs->excess = NULL;
        cva_f4(pairs);
        cva_run_reduce(pairs);
        CHECK(signatures->zero_rows == 0 && pairs->zero_rows > 0);
        CHECK(same_bases(signatures, pairs) && same_bases(cva_run_modular(forms, F4), pairs));
    }
    CHECK(cva_run_modular(random_forms(c, 4, degrees[0], 6, 2147483647), F5)->zero_rows > 0);
}

/* Forms with few terms over small fields have every kind of syzygy. */
static void the_selections_agree_on_sparse_forms(curvealg_ctx *c) {
    static const long degrees[] = {2, 3, 2, 3, 3, 4};
    static const uint64_t primes[] = {2, 3, 5, 101, 4294967311, UINT64_MAX - 58};
    cva_run_options probable = F4;
    probable.probable = true;
    for (long trial = 0; trial < 150; trial++) {
        cva_mark scope = cva_enter(c);
        cva_system *forms = random_forms(c, 4 + trial % 3, degrees, 3 + trial % 4, primes[trial / 25]);
        for (long i = 0; i < cva_system_len(forms); i++)
            for (long j = 0; j < cva_system_at(forms, i)->len; j++)
                cva_residues(cva_system_at(forms, i))[j] *=
                    cva_random_below(c, (uint64_t)cva_system_at(forms, i)->len) < 4;
        const cva_run *run = cva_run_modular(forms, F4);
        CHECK(same_bases(run, cva_run_modular(forms, F5)) &&
              same_bases(run, cva_run_modular(forms, probable)));
        cva_leave(c, scope);
    }
}

/* A polynomial over F_p[a] / (m) in three variables, as one over F_p with a as the fourth. */
static void push_flattened(cva_system *flat, const cva_system *source, long index) {
    curvealg_ctx *c = flat->table->ctx;
    const cva_sparse *f = cva_system_at(source, index);
    cva_sparse g = {0, CVA_NEW(c, cva_monomial, 2 * f->len), CVA_NEW(c, cva_fp, 2 * f->len)};
    for (long j = 0; j < 2 * f->len; j++) {
        uint32_t exponents[4] = {0, 0, 0, (uint32_t)j % 2};
        memcpy(exponents, cva_exponents(source->table, f->monomials[j / 2]), 3 * sizeof(uint32_t));
        g.monomials[g.len] = cva_monomial_of(flat->table, exponents);
        cva_residues(&g)[g.len] = cva_fq_coordinate((const cva_fq *)f->coeffs + j / 2, j % 2);
        g.len += cva_residues(&g)[g.len] != 0;
    }
    cva_system_push_sorted(flat, g);
}

/* m, and then the polynomials, in an order that compares a last. */
static cva_system *flattened(const cva_system *source, const cva_fp_poly *m, uint64_t p, cva_order order) {
    cva_system *flat = cva_system_in(source->table->ctx, 4, order, p);
    cva_sparse f = {0, CVA_NEW(source->table->ctx, cva_monomial, 3), CVA_NEW(source->table->ctx, cva_fp, 3)};
    for (uint32_t exponents[4] = {0, 0, 0, 0}; exponents[3] < 3; exponents[3]++) {
        f.monomials[f.len] = cva_monomial_of(flat->table, exponents);
        cva_residues(&f)[f.len] = m->coeffs[exponents[3]];
        f.len += m->coeffs[exponents[3]] != 0;
    }
    cva_system_push_sorted(flat, f);
    const long *falling = cva_system_falling_order(source);
    for (long i = cva_system_len(source) - 1; i >= 0; i--)
        push_flattened(flat, source, falling[i]);
    return flat;
}

static void add_random_quadric(cva_route *route, cva_fq_ring *k, long lowest_degree, uint64_t sparsity) {
    curvealg_ctx *c = route->k->ctx;
    cva_list *monomials = cva_monomial_list_new(c);
    for (long degree = 2; degree >= lowest_degree; degree--) {
        const cva_list *all = cva_monomials_of_degree(route->generators->table, degree);
        for (long j = 0; j < all->len; j++)
            if (cva_random_below(c, sparsity) == 0)
                cva_monomial_push(c, monomials, cva_monomial_items(all)[j]);
    }
    cva_fq *coeffs = cva_fq_vec(k, monomials->len);
    for (long j = 0; j < monomials->len; j++)
        cva_fp_poly_random(k->base, coeffs + j, 2);
    cva_sparse f = cva_sparse_of_row(route->k, cva_monomial_items(monomials), coeffs, monomials->len);
    if (f.len > 0)
        cva_system_share(route->generators, f);
}

/* Matrix-F5 and FGLM over F_(p^2), against F4 over F_p with the generator of the field as one more variable.
 */
static void the_engine_works_over_any_exact_field(curvealg_ctx *c) {
    static const uint64_t primes[] = {2, 3, UINT64_MAX - 58};
    static const cva_fp moduli[][3] = {{1, 1, 1}, {1, 0, 1}, {2, 0, 1}};
    long finite = 0, infinite = 0;
    for (long trial = 0; trial < 150; trial++) {
        cva_mark scope = cva_enter(c);
        cva_fp_ring base = cva_fp_ring_make(c, primes[trial % 3]);
        cva_fp_poly *m = cva_fp_polys_new(&base, 1);
        cva_fp_poly_set_vec(&base, m, moduli[trial % 3], 3);
        cva_fq_ring *k = cva_fq_ring_new(&base, m, true);
        curvealg_inexact_basis_options options = cva_inexact_options(NULL);
        options.order = trial % 2 ? CURVEALG_ORDER_LEX : CURVEALG_ORDER_GREVLEX;
        cva_route route = cva_route_new(cva_fq_ground_new(k), 3, &options);
        for (long i = 2 + (long)cva_random_below(c, 3); i > 0; i--)
            add_random_quadric(&route, k, trial % 5 ? 0 : 2, 1 + (uint64_t)trial / 50);
        CHECK(cva_route_classical(&route));
        cva_order order = {route.order.lex, 3, false};
        const cva_system *ours = flattened(route.basis, m, base.p, order);
        cva_system *graded = cva_grevlex_basis(flattened(route.generators, m, base.p, cva_grevlex()), F4);
        cva_system *theirs = cva_system_new(ours->table, base.p);
        cva_system_import(theirs, cva_change_order(graded, order, F4));
        if (cva_system_lead(theirs, 0) == CVA_MONOMIAL_ONE)
            CHECK(cva_system_len(route.basis) == 1 && cva_system_lead(route.basis, 0) == CVA_MONOMIAL_ONE);
        else
            CHECK(same_systems(ours, theirs));
        (*(cva_staircase_is_finite(theirs->table, cva_system_leads(theirs)) ? &finite : &infinite))++;
        cva_leave(c, scope);
    }
    CHECK(finite > 30 && infinite > 30);
}

static void kernels_match_plain_arithmetic(curvealg_ctx *c) {
    static const uint64_t primes[] = {2, 3, 65537, 1073741827, 2147483647, 2147483659};
    const curvealg_simd best = c->options.simd;
    const uint32_t columns[] = {0, 2};
    for (long trial = 0; trial < 6 * (long)best; trial++) {
        c->options.simd = (curvealg_simd)(1 + trial / 6);
        cva_fp_ring k = cva_fp_ring_make(c, primes[trial % 6]);
        cva_block block = cva_block_new(&k, 3);
        cva_fp expected[CVA_BLOCK_ROWS] = {0}, factors[CVA_BLOCK_ROWS], coeffs[2] = {1, 0};
        cva_span span = {columns, coeffs, 2, 1, columns + 1};
        for (long step = 1; step <= 3000; step++) {
            unsigned nonzero = 0;
            coeffs[1] = step % 2 ? k.p - 1 : cva_random_below(c, k.p);
            for (long i = 0; i < CVA_BLOCK_ROWS; i++) {
                factors[i] = i % 2 ? k.p - 1 : cva_random_below(c, k.p);
                expected[i] = cva_fp_difference(&k, expected[i], cva_fp_product(&k, factors[i], coeffs[1]));
                nonzero |= (unsigned)(expected[i] != 0) << i;
            }
            cva_block_subtract(&block, span, factors);
            if (step % 7 == 0)
                CHECK(cva_block_settle(&block, 2) == nonzero &&
                      memcmp(cva_block_column(&block, 2), expected, sizeof expected) == 0);
        }
    }
    c->options.simd = best;
}

static void fractions_of_any_balance_are_found(curvealg_ctx *c) {
    cva_z *modulus = cva_z_vec(c, 3), *residue = modulus + 1, *found = modulus + 2;
    cva_q *q = cva_q_vec(c, 1);
    mpz_ui_pow_ui(modulus, 1000003, 150);
    for (long bits = 0; bits < 2900; bits += 58) {
        cva_random_mpz(c, mpq_numref(q), bits);
        cva_random_mpz(c, mpq_denref(q), 2900 - bits);
        mpz_setbit(mpq_denref(q), 0);
        mpq_canonicalize(q);
        mpz_invert(residue, mpq_denref(q), modulus);
        mpz_mul(residue, residue, mpq_numref(q));
        mpz_mod(residue, residue, modulus);
        CHECK(cva_guess_denominator(c, found, residue, modulus) && mpz_cmp(found, mpq_denref(q)) == 0);
        cva_random_mpz(c, residue, 2988);
        CHECK(!cva_guess_denominator(c, found, residue, modulus));
    }
}

/* The quadrics x^2 + a x y + 3 y^2 and x^2 + b x y + d y^2. */
static cva_system *two_quadrics(curvealg_ctx *c, const cva_z *a, long b, long d) {
    cva_system *system = cva_system_in(c, 2, cva_grevlex(), 0);
    const cva_list *monomials = cva_monomials_of_degree(system->table, 2);
    for (int i = 0; i < 2; i++) {
        cva_sparse f = cva_system_push(system, 3);
        memcpy(f.monomials, monomials->items, 3 * sizeof(cva_monomial));
        mpz_set_si(cva_integers(&f), 1);
        mpz_set_si(cva_integers(&f) + 1, b);
        mpz_set_si(cva_integers(&f) + 2, i ? d : 3);
    }
    mpz_set(cva_integers(cva_system_at(system, 0)) + 1, a);
    return system;
}

/* Modulo the first random prime and the first hundred of the sequence, the quadrics are equal. */
static void unlucky_primes_are_survived(curvealg_ctx *c) {
    cva_z *a = cva_z_vec(c, 1);
    for (int trial = 0; trial < 4; trial++) {
        cva_run_options options = {trial % 2 == 1, trial / 2 == 1, false, 0, NULL};
        uint64_t state = c->random_state;
        mpz_set_ui(a, (unsigned long)cva_random_prime(c));
        for (long i = 0; i < 100; i++)
            mpz_mul_ui(a, a, cva_nth_prime(c, i).p);
        mpz_add_ui(a, a, 5);
        c->random_state = state;
        CHECK(cva_system_len(cva_rational_basis(two_quadrics(c, a, 5, 3), options)) == 3);
    }
}

/* A wrong coefficient that is right modulo the trace's prime, in each place in turn. */
static void the_proofs_reject_wrong_guesses(curvealg_ctx *c) {
    cva_z *a = cva_z_vec(c, 1);
    mpz_set_ui(a, 7);
    const cva_system *generators = two_quadrics(c, a, 2, 11);
    cva_basis_source source = cva_source_of_run(cva_run_learn(generators, F4), generators);
    long next_prime = 0;
    const cva_system *basis = cva_lift_all(source.shape, &next_prime, cva_basis_image, &source);
    const cva_system *right = cva_rational_basis(generators, F4);
    CHECK(cva_basis_holds(basis, generators, source.run) &&
          cva_system_len(cva_system_remainders(basis, right)) == 0);
    for (long i = 0; i < 4; i++) {
        cva_z *entry = cva_integers(cva_system_at(basis, i / 2)) + i % 2;
        mpz_add_ui(entry, entry, (unsigned long)source.run->k.p);
        CHECK(!cva_basis_holds(basis, generators, source.run));
        CHECK(cva_system_len(cva_system_remainders(basis, right)) == 1);
        mpz_sub_ui(entry, entry, (unsigned long)source.run->k.p);
    }

    /* With 1 in the place of y^2, the quadrics have two solutions. */
    for (long i = 0; i < 2; i++)
        cva_system_at(generators, i)->monomials[2] = CVA_MONOMIAL_ONE;
    cva_solver solver = cva_solve_rational(generators, F4);
    CHECK(solver.dimension == 0 && cva_parametrization_holds(generators, solver.polys));
    for (long i = 0; i < 2; i++) {
        mpz_add_ui(solver.polys[i].coeffs, solver.polys[i].coeffs, 1);
        CHECK(!cva_parametrization_holds(generators, solver.polys));
        mpz_sub_ui(solver.polys[i].coeffs, solver.polys[i].coeffs, 1);
    }
}

static cva_system *parsed_system(curvealg_ctx *c, const char *text, uint64_t modulus) {
    curvealg_poly_list *list = NULL;
    CHECK_OK(c, curvealg_poly_list_parse(c, &list, text, NULL));
    const curvealg_poly *const *polys = curvealg_poly_list_items(list);
    size_t count = curvealg_poly_list_count(list);
    return cva_system_of_polys(c, polys, count, cva_ideal_names(c, polys, count, NULL), cva_grevlex(),
                               modulus);
}

static cva_parameter_lift parameter_lift(const cva_system *equations, long *next_prime) {
    const cva_run *run = cva_run_learn(equations, F4);
    cva_quotient q = cva_modular_quotient(cva_run_basis(run));
    return cva_parameter_lift_new(run, equations, cva_fp_quotient_shape(&q, true), next_prime);
}

/* The first constant term is 5 modulo the random prime and the first `fooled` of the sequence, but it is
 * not 5. */
static cva_system *deceptive_system(curvealg_ctx *c, const char *text, long fooled) {
    cva_system *system = parsed_system(c, text, 0);
    cva_z *a = cva_integers(cva_system_at(system, 0)) + cva_system_at(system, 0)->len - 1;
    uint64_t state = c->random_state;
    mpz_set_ui(a, (unsigned long)cva_random_prime(c));
    for (long i = 0; i < fooled; i++)
        mpz_mul_ui(a, a, cva_nth_prime(c, i).p);
    mpz_add_ui(a, a, 5);
    c->random_state = state;
    return system;
}

/* The first member of the basis is guessed from two primes, wrongly, and the others from more. Images of that
 * basis never fit those of the trace. */
static void a_wrong_basis_does_not_stall_the_parametrization(curvealg_ctx *c) {
    const char *text = "x + 5, y^3 - 7^50 z - 1, z^3 - 11^40 y - 2";
    long next_prime = 0;
    cva_parameter_lift state = parameter_lift(deceptive_system(c, text, 2), &next_prime);
    const cva_sparse *row = cva_parameter_guess(&state);
    CHECK(row && !state.job.source.run && state.replayed > 2);
    CHECK(row && !cva_parametrization_holds(state.trace.generators, cva_parameter_polys(c, row, 9, 3)));
    const cva_system *equations = deceptive_system(c, text, 2);
    cva_solver solver = cva_solve_rational(equations, F4);
    CHECK(mpz_sgn(solver.form) != 0 && /* the second attempt */
          cva_parametrization_holds(cva_system_with_form(equations, solver.form), solver.polys));
}

static void heights_prove_the_true_parametrization_only(curvealg_ctx *c) {
    static const char *const systems[] = {"x^3 - 2y - 1, y^3 - x - 3",
                                          "(7x-9y+5)^4 + x*y - 1, (3x+8y-6)^3 - 100y",
                                          "(x+y+z+1)^3 + x, (x-2y+3z)^2 - y - 9, 50z^2 - 49x*y + 48x"};
    for (size_t i = 0; i < sizeof systems / sizeof systems[0]; i++) {
        long next_prime = 0;
        cva_parameter_lift state = parameter_lift(parsed_system(c, systems[i], 0), &next_prime);
        const cva_sparse *row = cva_parameter_guess(&state);
        CHECK((double)cva_z_vec_bits(cva_integers(row), row->len) <= cva_parameter_height(&state));
        CHECK(cva_parameter_confirm(&state, row) == CURVEALG_YES);
        mpz_add_ui(cva_integers(row) + row->len - 1, cva_integers(row) + row->len - 1, cva_nth_prime(c, 0).p);
        CHECK(cva_parameter_confirm(&state, row) == CURVEALG_NO);
    }

    /* All the primes that the guess needs agree on a wrong answer. */
    long next_prime = 0;
    cva_parameter_lift state = parameter_lift(deceptive_system(c, "x^3 - y + 5, y - x", 4), &next_prime);
    const cva_sparse *row = cva_parameter_guess(&state);
    CHECK(cva_z_vec_bits(cva_integers(row), row->len) < 8 &&
          cva_parameter_confirm(&state, row) != CURVEALG_YES);

    /* A solution at infinity leaves no bound. */
    state = parameter_lift(parsed_system(c, "x^2 y - x - 1, x y^2 - 2y - 3x", 0), &next_prime);
    CHECK(cva_parameter_confirm(&state, cva_parameter_guess(&state)) == CURVEALG_UNKNOWN);
}

/* The bases, the rows that vanish and the later random choices are all those of one thread. */
static void threads_change_nothing(curvealg_ctx *c) {
    static const long degrees[] = {2, 2, 2, 2, 2, 2, 3};
    const cva_system *forms = random_forms(c, 8, degrees, 7, 2147483647);
    const cva_system *cyclic =
        parsed_system(c,
                      "a+b+c+d+e+f, a b+b c+c d+d e+e f+f a, a b c+b c d+c d e+d e f+e f a+f a b,"
                      "a b c d+b c d e+c d e f+d e f a+e f a b+f a b c,"
                      "a b c d e+b c d e f+c d e f a+d e f a b+e f a b c+f a b c d, a b c d e f-1",
                      65521);
    for (int trial = 0; trial < 6; trial++) {
        cva_run_options options = {false, trial % 3 == 1, trial % 3 == 2, 0, NULL};
        const cva_system *system = trial < 3 ? forms : cva_system_homogenized(cyclic, cva_grevlex());
        uint64_t start = c->random_state;
        c->options.threads = 1;
        const cva_run *alone = cva_run_modular(system, options);
        uint64_t end = c->random_state;
        c->random_state = start;
        c->options.threads = 3;
        const cva_run *shared = cva_run_modular(system, options);
        CHECK(same_bases(alone, shared) && alone->zero_rows == shared->zero_rows && c->random_state == end);
    }
    CHECK(c->team != NULL || !mpfr_buildopt_tls_p());
}

int main(void) {
    static const test_case tests[] = {TEST(no_row_vanishes_on_a_regular_sequence),
                                      TEST(the_selections_agree_on_sparse_forms),
                                      TEST(the_engine_works_over_any_exact_field),
                                      TEST(kernels_match_plain_arithmetic),
                                      TEST(fractions_of_any_balance_are_found),
                                      TEST(unlucky_primes_are_survived),
                                      TEST(the_proofs_reject_wrong_guesses),
                                      TEST(a_wrong_basis_does_not_stall_the_parametrization),
                                      TEST(heights_prove_the_true_parametrization_only),
                                      TEST(threads_change_nothing)};
    return RUN_TESTS(tests);
}
