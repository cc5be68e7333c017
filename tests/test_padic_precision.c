/* Each p-adic job against exact rational arithmetic: every lift of the input lands in the reported balls, and
 * where they are called optimal, two lifts differ in the next digit. */
#define CURVEALG_STATIC
#include "padic_lifts.h"

typedef struct trial {
    curvealg_ctx *c;
    curvealg_padic *in[2], *out[2];
    cva_q_mat lift[2];
    cva_q *exact; /* the entries of both outputs */
} trial;

typedef struct job {
    const char *name;
    const char *shape; /* rows and columns of each input: n and m are random, and N is n + m */
    curvealg_status (*run)(trial *t);
    bool (*oracle)(trial *t); /* false if the lift has no answer */
} job;

static long count_of(const curvealg_padic *a) {
    return a ? cva_padic_count(a) : 0;
}

static cva_q_mat answer(trial *t) {
    cva_q_mat r = {t->exact, t->out[0]->values.rows, t->out[0]->values.cols};
    return r;
}

static cva_q_poly *polynomial(trial *t, int i) {
    cva_q_poly *f = cva_q_polys_new(t->c, 1);
    cva_q_poly_set_vec(t->c, f, t->lift[i].entries, t->lift[i].cols);
    return f;
}

static void expect_polynomial(trial *t, int i, const cva_q_poly *f) {
    if (CHECK(f->len <= count_of(t->out[i])))
        cva_q_vec_set(t->c, t->exact + (i ? count_of(t->out[0]) : 0), f->coeffs, f->len);
}

#define RUN(name, ...)                                                                                       \
    static curvealg_status run_##name(trial *t) {                                                            \
        return curvealg_padic_##name(t->c, t->out, __VA_ARGS__);                                             \
    }

RUN(product, t->in[0], t->in[1])
RUN(det, t->in[0])
RUN(charpoly, t->in[0])
RUN(inverse, t->in[0])
RUN(solve, t->in[0], t->in[1])
RUN(echelon, t->in[0])
RUN(lu, t->out + 1, t->in[0])
RUN(subspace, CURVEALG_SUBSPACE_IMAGE, t->in[0], t->in[1], NULL)
RUN(poly_mul, t->in[0], t->in[1])
RUN(poly_evaluate, t->in[0], t->in[1])
RUN(poly_interpolate, t->in[0], t->in[1])
RUN(poly_divrem, t->out + 1, t->in[0], t->in[1])
RUN(poly_bezout, t->out + 1, t->in[0], t->in[1])
RUN(poly_from_sums, t->in[0])
RUN(ode, t->in[0], t->in[1], 7, NULL)

static bool exact_product(trial *t) {
    cva_q_mat_mul(t->c, answer(t), t->lift[0], t->lift[1]);
    return true;
}

static bool exact_det(trial *t) {
    cva_q_mat_det(t->c, t->exact, t->lift[0]);
    return true;
}

static bool exact_charpoly(trial *t) {
    cva_q_mat_charpoly_berkowitz(t->c, t->exact, t->lift[0]);
    return true;
}

static bool exact_inverse(trial *t) {
    return cva_q_mat_inverse(t->c, answer(t), t->lift[0]) == CURVEALG_YES;
}

static bool exact_solve(trial *t) {
    return cva_q_mat_solve(t->c, answer(t), t->lift[0], t->lift[1]) == CURVEALG_YES;
}

static bool exact_echelon(trial *t) {
    if (cva_q_mat_reduced_echelon(t->c, t->lift[0], t->lift[0].cols).rank != answer(t).rows)
        return false;
    cva_q_vec_set(t->c, t->exact, t->lift[0].entries, count_of(t->out[0]));
    return true;
}

static bool exact_lu(trial *t) {
    cva_q_mat a = t->lift[0], lower = answer(t);
    for (long j = 0; j < a.rows; j++) {
        mpq_set_ui(cva_q_mat_at(lower, j, j), 1, 1);
        for (long i = j + 1; i < a.rows; i++)
            if (cva_q_div(t->c, cva_q_mat_at(lower, i, j), cva_q_mat_at(a, i, j), cva_q_mat_at(a, j, j)) !=
                CURVEALG_YES)
                return false;
        if (j + 1 < a.rows)
            cva_q_mat_clear_column(t->c, a, j, j, j, j + 1, a.rows, false);
    }
    cva_q_vec_set(t->c, t->exact + a.rows * a.cols, a.entries, a.rows * a.cols);
    return true;
}

/* The basis of the image that is the identity in the same columns. */
static bool exact_image(trial *t) {
    cva_padic_mat basis = t->out[0]->values;
    cva_q_mat rows = cva_q_mat_new(t->c, t->lift[1].rows, basis.cols),
              block = cva_q_mat_new(t->c, rows.rows, basis.rows);
    cva_q_mat_mul(t->c, rows, t->lift[1], cva_q_mat_transpose(t->c, t->lift[0]));
    for (long i = 0; i < basis.rows; i++) {
        for (long j = 0; j < basis.cols; j++) {
            const cva_padic *x = cva_padic_mat_at(basis, i, j);
            bool unit = cva_padic_is_exact(x) && x->valuation == 0 && mpz_cmp_ui(&x->unit, 1) == 0;
            for (long l = 0; l < basis.rows; l++)
                unit = unit && (l == i || cva_padic_mat_at(basis, l, j)->valuation == CVA_PADIC_EXACT);
            for (long l = 0; unit && l < rows.rows; l++)
                mpq_set(cva_q_mat_at(block, l, i), cva_q_mat_at(rows, l, j));
        }
    }
    return cva_q_mat_solve(t->c, answer(t), block, rows) == CURVEALG_YES;
}

static bool exact_poly_mul(trial *t) {
    cva_q_poly *f = polynomial(t, 0);
    cva_q_poly_mul(t->c, f, f, polynomial(t, 1));
    expect_polynomial(t, 0, f);
    return true;
}

static bool exact_values(trial *t) {
    for (long i = 0; i < t->lift[1].cols; i++)
        cva_q_poly_evaluate(t->c, t->exact + i, polynomial(t, 0), t->lift[1].entries + i);
    return true;
}

static bool exact_interpolant(trial *t) {
    long n = t->lift[0].cols;
    cva_q_mat powers = cva_q_mat_new(t->c, n, n), x = {t->exact, n, 1};
    for (long i = 0; i < n * n; i++)
        cva_q_pow(t->c, powers.entries + i, t->lift[0].entries + i / n, (uint64_t)(i % n));
    return cva_q_mat_solve(t->c, x, powers, cva_q_mat_transpose(t->c, t->lift[1])) == CURVEALG_YES;
}

static bool exact_divrem(trial *t) {
    cva_q_poly *r = cva_q_polys_new(t->c, 2);
    curvealg_truth done = cva_q_poly_divrem(t->c, r, r + 1, polynomial(t, 0), polynomial(t, 1));
    expect_polynomial(t, 0, r);
    expect_polynomial(t, 1, r + 1);
    return done == CURVEALG_YES;
}

static bool exact_bezout(trial *t) {
    cva_q_poly *r = cva_q_polys_new(t->c, 3);
    cva_q_poly_xgcd(t->c, r + 2, r, r + 1, polynomial(t, 0), polynomial(t, 1));
    expect_polynomial(t, 0, r);
    expect_polynomial(t, 1, r + 1);
    return r[2].len == 1;
}

static bool exact_from_sums(trial *t) {
    cva_q_poly *f = polynomial(t, 0);
    cva_q_poly_integral(t->c, f, f);
    cva_q_poly_neg(t->c, f, f);
    cva_q_series_exp(t->c, f, f, count_of(t->out[0]));
    cva_q_poly_reverse(t->c, f, f, count_of(t->out[0]));
    expect_polynomial(t, 0, f);
    return true;
}

/* Picard's iteration. */
static bool exact_ode(trial *t) {
    cva_q_poly *y = cva_q_polys_new(t->c, 1);
    for (long n = 1; n < count_of(t->out[0]); n++) {
        cva_q_series_compose(t->c, y, polynomial(t, 1), y, n);
        cva_q_series_mul(t->c, y, y, polynomial(t, 0), n);
        cva_q_poly_integral(t->c, y, y);
    }
    expect_polynomial(t, 0, y);
    return true;
}

/* Flat, or with each entry's own precision; fine or coarse. */
static curvealg_padic *random_input(cva_padic_ring *k, long rows, long cols, long style) {
    long high = style & 2 ? 16 : 6;
    cva_padic_mat a = {random_balls(k, rows * cols, style & 4 ? -1 : 0, high), rows, cols};
    for (long i = 0; i < rows * cols; i++) {
        if (style & 1)
            cva_padic_truncate(k, a.entries + i, a.entries + i, high - 3);
        else if (below(k->ctx, 8) == 0)
            cva_padic_set_si(k, a.entries + i, 0);
    }
    return cva_padic_publish(k, a, true);
}

static void check_lifts(cva_padic_ring *k, trial *t, const job *j) {
    long split = count_of(t->out[0]), count = split + count_of(t->out[1]), unseen = 0;
    bool *seen = CVA_NEW(t->c, bool, 2 * count); /* whether the next digit has been 0, and has been another */
    for (long turn = 0; turn < 4 || (unseen > 0 && turn < 300); turn++) {
        cva_mark scope = cva_enter(t->c);
        t->exact = cva_q_vec(t->c, count);
        for (int i = 0; i < 2; i++)
            t->lift[i] = lift_matrix(k, t->in[i]->values);
        bool valid = j->oracle(t);
        unseen = 0;
        for (long i = 0; i < count; i++) {
            const cva_padic *ball =
                i < split ? t->out[0]->values.entries + i : t->out[1]->values.entries + i - split;
            long gap = distance(k, ball, t->exact + i);
            valid = valid && gap >= ball->precision;
            seen[2 * i + (gap == ball->precision)] = true;
            unseen += t->out[0]->optimal && !cva_padic_is_exact(ball) && !(seen[2 * i] && seen[2 * i + 1]);
        }
        check_at(valid, __FILE__, __LINE__, j->name);
        cva_leave(t->c, scope);
    }
    check_at(unseen == 0, __FILE__, __LINE__, j->name);
}

static void check_job(curvealg_ctx *c, const job *j, long least_optimal) {
    enum { TURNS = 240 };
    long answered = 0, optimal = 0;
    for (long turn = 0; turn < TURNS; turn++) {
        cva_mark scope = cva_enter(c);
        cva_padic_ring *k = cva_padic_ring_new(c, turn % 3 ? 2 : 3, 60);
        long n = 1 + below(c, 4), m = 1 + below(c, 3), sizes[4];
        for (int i = 0; i < 4; i++)
            sizes[i] = j->shape[i] == 'n' ? n : j->shape[i] == 'm' ? m : j->shape[i] == 'N' ? n + m : 1;
        trial t;
        memset(&t, 0, sizeof t);
        t.c = c;
        for (long i = 0; i < 2; i++)
            t.in[i] = random_input(k, sizes[2 * i], sizes[2 * i + 1], turn);
        curvealg_status status = j->run(&t);
        CHECK(status <= CURVEALG_BAD_INPUT);
        if (status == CURVEALG_OK)
            check_lifts(k, &t, j);
        answered += status == CURVEALG_OK;
        optimal += status == CURVEALG_OK && t.out[0]->optimal;
        cva_leave(c, scope);
    }
    if (!CHECK(2 * answered > TURNS && 100 * optimal >= least_optimal * answered))
        printf("%s: %ld answered, %ld optimal\n", j->name, answered, optimal);
}

static void matrices(curvealg_ctx *c) {
    static const job jobs[] = {{"product", "nmmn", run_product, exact_product},
                               {"det", "nn11", run_det, exact_det},
                               {"charpoly", "nn11", run_charpoly, exact_charpoly},
                               {"inverse", "nn11", run_inverse, exact_inverse},
                               {"solve", "nnnm", run_solve, exact_solve},
                               {"echelon", "nN11", run_echelon, exact_echelon},
                               {"lu", "nn11", run_lu, exact_lu},
                               {"image", "NNmN", run_subspace, exact_image}};
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++)
        check_job(c, jobs + i, 60);
}

static void polynomials(curvealg_ctx *c) {
    static const job jobs[] = {{"mul", "1N1N", run_poly_mul, exact_poly_mul},
                               {"evaluate", "1N1m", run_poly_evaluate, exact_values},
                               {"interpolate", "1n1n", run_poly_interpolate, exact_interpolant},
                               {"divrem", "1N1m", run_poly_divrem, exact_divrem},
                               {"bezout", "1N1m", run_poly_bezout, exact_bezout}};
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++)
        check_job(c, jobs + i, 50);
}

static void series(curvealg_ctx *c) {
    static const job jobs[] = {{"sums", "1N11", run_poly_from_sums, exact_from_sums},
                               {"ode", "1n1m", run_ode, exact_ode}};
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++)
        check_job(c, jobs + i, 0);
}

/* The transforms hold left and right with left a right diagonal, and the valuations are those of the minors.
 */
static void smith_forms(curvealg_ctx *c) {
    for (long turn = 0; turn < 300; turn++) {
        cva_padic_ring *k = cva_padic_ring_new(c, turn % 3 ? 2 : 3, 60);
        curvealg_padic *a = random_input(k, 1 + below(c, 4), 1 + below(c, 4), turn), *d = NULL, *plain = NULL;
        curvealg_padic *left = NULL, *right = NULL, *r = NULL;
        if (curvealg_padic_smith(c, &d, &left, &right, a) != CURVEALG_OK)
            continue;
        CHECK_OK(c, curvealg_padic_smith(c, &plain, NULL, NULL, a));
        CHECK_OK(c, curvealg_padic_product(c, &r, left, a));
        CHECK_OK(c, curvealg_padic_product(c, &r, r, right));
        cva_q *entry = cva_q_vec(c, 1);
        for (long i = 0; i < count_of(r); i++) {
            long row = i / r->values.cols;
            mpq_set_ui(entry, 0, 1);
            if (row == i % r->values.cols) {
                cva_padic_get_mpq(k, entry, d->values.entries + row);
                CHECK(d->values.entries[row].valuation == plain->values.entries[row].valuation);
            }
            CHECK(holds(k, r->values.entries + i, entry));
        }
        CHECK(cva_padic_mat_valuation(left->values) == 0 && cva_padic_mat_valuation(right->values) == 0);
    }
}

/* (9 x - 1) (x^2 - p) times factors x - r, with close and repeated r. */
static void chosen_roots_are_found(curvealg_ctx *c) {
    long separated = 0;
    for (long turn = 0; turn < 200; turn++) {
        cva_padic_ring *k = cva_padic_ring_new(c, some_prime(turn), 2000);
        cva_q *chosen = cva_q_vec(c, 5);
        cva_q_poly *f = cva_q_polys_new(c, 2), *line = f + 1;
        cva_q_poly_set_si(c, f, 1);
        cva_q_poly_shift_up(c, line, f, 1);
        cva_q_poly_shift_up(c, f, f, 2);
        add_digit(k, f->coeffs, -1, 1);
        long distinct = 0;
        for (long i = 0; i < 5; i++) {
            mpq_set_si(chosen + i, i == 0, i == 0 ? 9 : 1);
            if (i > 1 && below(c, 2))
                mpq_set(chosen + i, chosen + i - 1);
            add_digit(k, chosen + i, i ? below(c, 9) - 4 : 0, below(c, 9) - 2);
            mpq_neg(line->coeffs, chosen + i);
            cva_q_poly_mul(c, f, f, line);
            long same = 0;
            while (!mpq_equal(chosen + same, chosen + i))
                same++;
            distinct += same == i;
        }
        curvealg_poly *exact = NULL;
        curvealg_padic *roots[2] = {NULL, NULL}, *ball = NULL;
        CHECK_OK(c, curvealg_poly_from_mpq(c, &exact, NULL, (size_t)f->len, f->coeffs, NULL));
        CHECK_OK(c, curvealg_padic_roots_of_poly(c, roots, exact, k->p, 5));
        CHECK(cva_padic_mat_precision(roots[0]->values) >= 5);
        CHECK_OK(c, curvealg_padic_from_poly(c, &ball, exact, k->p, 1 + below(c, 30)));
        CHECK(curvealg_padic_poly_roots(c, roots + 1, ball) == CURVEALG_UNDECIDED || distinct == 5);
        separated += roots[1] != NULL;
        for (int side = 0; side < 2 && roots[side]; side++) {
            long hits = 0;
            for (long i = 0; i < 5 * count_of(roots[side]); i++)
                hits += holds(k, roots[side]->values.entries + i / 5, chosen + i % 5);
            CHECK(count_of(roots[side]) == distinct && hits == 5);
        }
    }
    CHECK(separated > 30);
}

/* The input is a ball round a product of exact factors, so the result must hold them. */
static void lifted_factors_hold_the_true_ones(curvealg_ctx *c) {
    long lifted = 0;
    for (long turn = 0; turn < 200; turn++) {
        cva_padic_ring *k = cva_padic_ring_new(c, turn % 2 ? 2 : 5, 100);
        long lengths[2] = {2 + below(c, 3), 1 + below(c, 4)}, precision = 4 + below(c, 12);
        cva_q_poly *f = cva_q_polys_new(c, 3);
        curvealg_padic *in[3], *out[2] = {NULL, NULL};
        for (int side = 0; side < 2; side++) {
            cva_q_poly_pad(c, f + side, f[side].len + lengths[side]);
            for (; f[side].len < lengths[side]; f[side].len++)
                mpq_set_si(f[side].coeffs + f[side].len, 1 + below(c, 1000000000), 1);
        }
        mpq_set_ui(cva_q_poly_lead(f), 1, 1);
        cva_q_poly_mul(c, f + 2, f, f + 1);
        for (int i = 0; i < 3; i++) {
            CHECK_OK(c, curvealg_padic_from_mpq(c, in + i, k->p, 1, (size_t)f[i].len, f[i].coeffs, NULL));
            CHECK_OK(c, curvealg_padic_with_precision(c, in + i, in[i], i ? precision : 4));
        }
        cva_padic_mat sylvester =
            cva_padic_sylvester(k, in[0]->values, lengths[1] - 1, in[1]->values, lengths[0] - 1);
        if (cva_padic_det(k, sylvester).values.entries->valuation >= 4) /* another factor may be as near */
            continue;
        if (curvealg_padic_poly_lift(c, out, out + 1, in[2], in[0]) != CURVEALG_OK)
            continue;
        lifted += out[0]->optimal;
        for (int side = 0; side < 2; side++)
            CHECK(count_of(out[side]) == f[side].len &&
                  all_hold(k, out[side]->values.entries, f[side].coeffs, f[side].len));
    }
    CHECK(lifted > 120);
}

/* A random program, run on a lattice and on one lift. The joint lattice must hold the true values. */
static void lattices_hold_every_lift(curvealg_ctx *c) {
    enum { LIVE = 4 };
    for (long turn = 0; turn < 100; turn++) {
        cva_padic_ring *k = cva_padic_ring_new(c, turn % 3 ? 2 : 3, 400);
        curvealg_lattice_options options = {8 + below(c, 30), 0};
        curvealg_lattice *lattice = NULL;
        curvealg_padic *start = random_input(k, 1, LIVE, turn), *r = NULL;
        cva_q_mat x = lift_matrix(k, start->values);
        size_t names[LIVE];
        CHECK_OK(c, curvealg_lattice_new(c, &lattice, k->p, &options));
        for (size_t i = 0; i < LIVE; i++)
            CHECK_OK(c, curvealg_lattice_input(c, names + i, lattice, start, i));
        for (long step = 0; step < 60; step++) {
            long a = below(c, LIVE), b = below(c, LIVE), op = below(c, step % 6 ? 2 : 4);
            size_t old = names[a];
            if (curvealg_lattice_arithmetic(c, names + a, lattice, old, "+-*/"[op], names[b]) != CURVEALG_OK)
                continue;
            CHECK_OK(c, curvealg_lattice_drop(c, lattice, old));
            (op == 0   ? mpq_add
             : op == 1 ? mpq_sub
             : op == 2 ? mpq_mul
                       : mpq_div)(x.entries + a, x.entries + a, x.entries + b);
        }
        CHECK_OK(c, curvealg_lattice_balls(c, &r, lattice, LIVE, names));
        CHECK(all_hold(k, r->values.entries, x.entries, LIVE));
        CHECK_OK(c, curvealg_lattice_joint(c, &r, NULL, lattice, LIVE, names));
        cva_q_mat joint = lift_matrix(k, r->values), weights = cva_q_mat_new(c, LIVE, 1);
        cva_q_vec_sub(c, x.entries, x.entries, joint.entries, LIVE);
        CHECK(cva_q_mat_solve(c, weights, cva_q_mat_transpose(c, cva_q_mat_rows(joint, 1, LIVE)),
                              cva_q_mat_transpose(c, x)) == CURVEALG_YES);
        for (long i = 0; i < LIVE; i++)
            CHECK(!mpz_divisible_p(mpq_denref(weights.entries + i), k->prime));
    }
}

int main(void) {
    static const test_case tests[] = {TEST(matrices),
                                      TEST(polynomials),
                                      TEST(series),
                                      TEST(smith_forms),
                                      TEST(chosen_roots_are_found),
                                      TEST(lifted_factors_hold_the_true_ones),
                                      TEST(lattices_hold_every_lift)};
    return RUN_TESTS(tests);
}
