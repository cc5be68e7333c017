/* Real root isolation and refinement, on polynomials built from chosen roots, and against Sturm's theorem. */
#define CURVEALG_STATIC
#include "internal.h"
#include "samples.h"

/* Small fractions, dyadics, extreme scales, and near copies of the previous root. */
static void choose_root(curvealg_ctx *c, cva_q *root, const cva_q *previous) {
    long kind = sample_between(c, 0, 5);
    mpq_set_si(root, sample_between(c, -20, 20), kind == 0 ? 8 : (unsigned long)sample_between(c, 1, 9));
    mpq_canonicalize(root);
    if (kind == 1)
        mpq_mul_2exp(root, root, (mp_bitcnt_t)sample_between(c, 0, 300));
    if (kind == 2 || kind == 3)
        mpq_div_2exp(root, root, (mp_bitcnt_t)sample_between(c, 0, 300));
    if (kind == 3 && previous)
        mpq_add(root, root, previous);
}

/* f *= (q x - p)^power + offset, for the root p / q. */
static void multiply_by_root(curvealg_ctx *c, cva_z_poly *f, const cva_q *root, long power, long offset) {
    cva_z_poly *line = cva_z_polys_new(c, 2), *factor = line + 1;
    cva_z_poly_set_coefficient(c, line, 1, mpq_denref(root));
    mpz_neg(line->coeffs, mpq_numref(root));
    cva_z_poly_pow(c, factor, line, power);
    mpz_add_ui(factor->coeffs, factor->coeffs, (unsigned long)offset);
    cva_z_poly_mul(c, f, f, factor);
}

static bool encloses(curvealg_ctx *c, const curvealg_real *x, const cva_q *value) {
    cva_q *ends = cva_q_vec(c, 2);
    cva_dyadic_get_mpq(ends, &x->lo);
    cva_dyadic_get_mpq(ends + 1, &x->hi);
    return mpq_cmp(ends, value) <= 0 && mpq_cmp(value, ends + 1) <= 0;
}

/* Returns how many distinct roots were chosen; they are sorted. */
static long choose_roots(curvealg_ctx *c, cva_q *roots, long most) {
    long count = sample_between(c, 1, most), distinct = 0;
    for (long i = 0; i < count; i++)
        choose_root(c, roots + i, i ? roots + i - 1 : NULL);
    qsort(roots, (size_t)count, sizeof *roots, cva_q_order);
    for (long i = 0; i < count; i++)
        if (distinct == 0 || !mpq_equal(roots + i, roots + distinct - 1))
            mpq_swap(roots + distinct++, roots + i);
    return distinct;
}

static void chosen_roots_come_back(curvealg_ctx *c) {
    for (int turn = 0; turn < 400; turn++) {
        cva_mark scope = cva_enter(c);
        cva_q *chosen = cva_q_vec(c, 12);
        cva_z_poly *f = cva_z_polys_new(c, 1);
        long count = choose_roots(c, chosen, 12), powers[12];
        cva_z_poly_set_si(c, f, sample_between(c, 0, 1) ? 3 : -1);
        for (long i = 0; i < count; i++) {
            powers[i] = sample_between(c, 0, 5) ? 1 : sample_between(c, 2, 4);
            multiply_by_root(c, f, chosen + i, powers[i], 0);
            if (sample_between(c, 0, 3) == 0) /* a complex pair close by */
                multiply_by_root(c, f, chosen + i, 2, 1);
        }
        cva_list *roots = cva_z_poly_real_roots(c, f, NULL);
        CHECK(roots->len == count);
        for (long i = 0; i < cva_min(count, roots->len); i++) {
            curvealg_real *x = cva_real_at(roots, i);
            long bits = sample_between(c, 1, 900), scale = cva_real_refine_bits(c, x, bits);
            CHECK(encloses(c, x, chosen + i) && x->multiplicity == powers[i]);
            CHECK(cva_real_is_exact(x) || cva_real_width(c, x) <= scale - bits);
            CHECK(cva_real_cmp_mpq(c, x, chosen + i) == 0);
            CHECK(i == 0 || cva_real_cmp_mpq(c, x, chosen + i - 1) > 0);
        }
        cva_leave(c, scope);
    }
}

/* The number of distinct real roots. */
static long sturm_count(curvealg_ctx *c, const cva_z_poly *f) {
    cva_z_poly *a = cva_z_polys_new(c, 2), *b = a + 1;
    cva_z *content = cva_z_vec(c, 1);
    long count = 0;
    cva_z_poly_set(c, a, f);
    cva_z_poly_derivative(c, b, f);
    for (; b->len > 0; cva_z_poly_swap(a, b)) {
        int lead = mpz_sgn(cva_z_poly_lead(b));
        bool odd_gap = (a->len - b->len) % 2;
        count += odd_gap ? mpz_sgn(cva_z_poly_lead(a)) * lead : 0;
        cva_z_poly_pseudo_rem(c, a, a, b);
        cva_z_poly_content(c, content, a);
        mpz_abs(content, content);
        mpz_mul_si(content, content, odd_gap ? -1 : -lead);
        cva_z_poly_divexact_scalar(c, a, a, content);
    }
    return count;
}

static int exact_sign(curvealg_ctx *c, const cva_z_poly *f, const cva_dyadic *x) {
    cva_q *point = cva_q_vec(c, 1);
    cva_z *value = cva_z_vec(c, 1);
    cva_dyadic_get_mpq(point, x);
    cva_z_poly_evaluate_fraction(c, value, f, mpq_numref(point), mpq_denref(point), f->len - 1);
    return mpz_sgn(value);
}

/* A root's own polynomial may be a factor of f. */
static void check_sign_changes(curvealg_ctx *c, const cva_list *roots, const cva_z_poly *f) {
    cva_z_poly *own = cva_z_polys_new(c, 1);
    for (long i = 0; i < roots->len; i++) {
        const curvealg_real *x = cva_real_at(roots, i);
        int below = exact_sign(c, f, &x->lo);
        if (!x->terms->radii)
            cva_terms_get_poly(c, own, x->terms);
        CHECK(exact_sign(c, f, &x->hi) == -below && (below == 0) == cva_real_is_exact(x));
        CHECK(below == 0 || x->sign_below == (x->terms->radii ? below : exact_sign(c, own, &x->lo)));
    }
}

static void counts_agree_with_sturm(curvealg_ctx *c) {
    for (int turn = 0; turn < 600; turn++) {
        cva_mark scope = cva_enter(c);
        cva_z_poly *f = cva_z_polys_new(c, 1);
        long len = sample_between(c, 2, 22), most_bits = sample_between(c, 0, 1) ? 3 : 200;
        cva_z_poly_pad(c, f, len);
        for (long i = 0; i < len; i++)
            sample_integer(c, f->coeffs + i, sample_between(c, 0, most_bits));
        cva_z_poly_normalize(c, f, len);
        if (f->len > 0) {
            cva_z_poly_squarefree_part(c, f, f);
            cva_z_poly_primitive(c, f, f);
            cva_list *roots = cva_z_poly_real_roots(c, f, NULL);
            CHECK(roots->len == sturm_count(c, f));
            check_sign_changes(c, roots, f);
            cva_terms terms = cva_terms_of(f);
            cva_list *modelled = cva_reals_new(c);
            CHECK(f->len == 1 || cva_isolate_by_models(c, modelled, &terms, NULL));
            CHECK(modelled->len == roots->len);
            check_sign_changes(c, modelled, f);
        }
        cva_leave(c, scope);
    }
}

static void sparse_and_dense_agree(curvealg_ctx *c) {
    cva_isolation_options options = {NULL, NULL, false, 0, {0, 0}};
    for (int turn = 0; turn < 60; turn++) {
        cva_mark scope = cva_enter(c);
        long exponents[6] = {0}, count = sample_between(c, 2, 6);
        cva_z *coeffs = cva_z_vec(c, count);
        cva_z_poly *f = cva_z_polys_new(c, 1);
        for (long i = 0; i < count; i++) {
            exponents[i] = i ? exponents[i - 1] + sample_between(c, 1, turn % 2 ? 4 : 300) : 0;
            sample_integer(c, coeffs + i, sample_between(c, 8, 60));
            mpz_setbit(coeffs + i, 0);
        }
        cva_terms terms = {count, coeffs, exponents, NULL, NULL, NULL};
        cva_terms_get_poly(c, f, &terms);
        cva_list *sparse = cva_reals_new(c), *dense = cva_z_poly_real_roots(c, f, NULL);
        CHECK(cva_isolate(c, sparse, &terms, &options) && sparse->len == dense->len);
        for (long i = 0; i < cva_min(sparse->len, dense->len); i++)
            CHECK(cva_real_cmp(c, cva_real_at(sparse, i), cva_real_at(dense, i)) == 0);
        check_sign_changes(c, sparse, f);
        cva_leave(c, scope);
    }
}

/* Rounding the coefficients may forbid an answer, but an answer given must hold the true roots. */
static void inexact_coefficients_never_mislead(curvealg_ctx *c) {
    long answered = 0, refused = 0;
    for (int turn = 0; turn < 400; turn++) {
        cva_mark scope = cva_enter(c);
        cva_q *chosen = cva_q_vec(c, 6);
        cva_z_poly *f = cva_z_polys_new(c, 1);
        cva_ball_ring *k = cva_ball_ring_new(c, sample_between(c, 10, 400));
        cva_ball_poly *rounded = cva_ball_polys_new(k, 1);
        long count = choose_roots(c, chosen, 6);
        bool multiple = turn % 8 == 0;
        cva_z_poly_set_si(c, f, 1);
        for (long i = 0; i < count; i++)
            multiply_by_root(c, f, chosen + i, i == 0 && multiple ? 2 : 1, 0);
        cva_ball_poly_set_z(k, rounded, f);
        for (long i = 0; i < f->len; i++)
            rounded->coeffs[i].rad = cva_mag_scale(
                cva_mag_add(cva_ball_upper(rounded->coeffs + i), cva_mag_make(1, 0)), 2 - k->precision);
        cva_terms terms = cva_terms_of_balls(k, rounded);
        cva_list *roots = cva_reals_new(c);
        bool isolated = (turn % 3 ? cva_isolate : cva_isolate_by_models)(c, roots, &terms, NULL);
        *(isolated ? &answered : &refused) += 1;
        CHECK(!isolated || (!multiple && roots->len == count));
        for (long i = 0; i < cva_min(count, roots->len); i++)
            CHECK(encloses(c, cva_real_at(roots, i), chosen + i));
        cva_leave(c, scope);
    }
    CHECK(answered > 100 && refused > 50);
}

/* Roots on the points of subdivision, at the origin, and in close pairs; sometimes a double one. */
static void choose_word_sized_product(curvealg_ctx *c, cva_z_poly *f) {
    cva_q *root = cva_q_vec(c, 2), *nudge = root + 1;
    cva_z_poly_set_si(c, f, sample_between(c, 0, 1) ? 1 : -5);
    for (long degree = sample_between(c, 1, sample_between(c, 0, 3) ? 8 : 30); f->len <= degree;) {
        long kind = sample_between(c, 0, 9);
        mpq_set_si(nudge, sample_between(c, -40, 40), (unsigned long)sample_between(c, 1, 7));
        mpq_canonicalize(nudge);
        mpq_div_2exp(nudge, nudge, (mp_bitcnt_t)(kind == 0 ? sample_between(c, 0, 60) : 0));
        if (kind == 0)
            mpq_add(root, root, nudge);
        else
            mpq_set(root, nudge);
        multiply_by_root(c, f, root, kind == 1 ? 2 : 1, kind == 1);
    }
}

/* With radii, the answer must hold for a polynomial at their very edge. */
static void words_prove_what_they_answer(curvealg_ctx *c) {
    long answered[2] = {0, 0}, at_origin = 0;
    for (int turn = 0; turn < 1500; turn++) {
        cva_mark scope = cva_enter(c);
        cva_z_poly *f = cva_z_polys_new(c, 3), *member = f + 1, *simple = f + 2;
        cva_list *roots = cva_reals_new(c);
        choose_word_sized_product(c, f);
        cva_z_poly_set(c, member, f);
        cva_terms terms = cva_terms_of(f);
        cva_mag *radii = CVA_NEW(c, cva_mag, f->len);
        for (long i = 0, shift = sample_between(c, 20, 120); turn % 2 && i < f->len; i++) {
            unsigned long radius = (unsigned long)sample_between(c, 0, 1023);
            mpz_mul_2exp(f->coeffs + i, f->coeffs + i, (mp_bitcnt_t)shift);
            (sample_between(c, 0, 1) ? mpz_add_ui : mpz_sub_ui)(member->coeffs + i, f->coeffs + i, radius);
            radii[i] = cva_mag_make(radius, 0);
            terms.radii = radii;
        }
        if (cva_isolate_in_words(c, roots, &terms)) {
            answered[turn % 2]++;
            at_origin += mpz_sgn(f->coeffs) == 0;
            cva_z_poly_squarefree_part(c, simple, member);
            CHECK(sturm_count(c, simple) == roots->len);
            check_sign_changes(c, roots, member);
            for (long i = 1; i < roots->len; i++)
                CHECK(cva_dyadic_cmp(&cva_real_at(roots, i - 1)->hi, &cva_real_at(roots, i)->lo) < 0);
        } else {
            CHECK(roots->len == 0);
        }
        cva_leave(c, scope);
    }
    CHECK(answered[0] > 500 && answered[1] > 400 && at_origin > 20);
}

/* Fractions that collide modulo the first prime, one too long for a word, and irrational neighbours. */
static void rational_roots_are_divided_out(curvealg_ctx *c) {
    enum { COUNT = 120 };
    cva_q *chosen = cva_q_vec(c, COUNT), *found = cva_q_vec(c, COUNT + 3);
    cva_z_poly *f = cva_z_polys_new(c, 2), *rest = f + 1;
    cva_z_poly_set_si(c, f, 1);
    for (long i = 0; i < COUNT; i++) {
        mpq_set_si(chosen + i, (i - 50) * labs(i - 50) * 31, i % 3 || i < 80 ? 1 : 7);
        mpq_canonicalize(chosen + i);
        mpq_mul_2exp(chosen + i, chosen + i, i == COUNT - 1 ? 100 : 0);
        multiply_by_root(c, f, chosen + i, 1, 0);
    }
    qsort(chosen, COUNT, sizeof *chosen, cva_q_order);
    cva_z_poly_set_si(c, rest, -2);
    cva_z_poly_set_coefficient(c, rest, 2, mpq_denref(chosen));
    cva_z_poly_mul(c, f, f, rest);
    cva_z_poly_set(c, rest, f);
    long count = cva_extract_rational_roots(c, found, rest);
    CHECK(count > COUNT - 10 && count < COUNT);
    for (long i = 0; i < count; i++)
        multiply_by_root(c, rest, found + i, 1, 0);
    CHECK(cva_z_poly_equal(c, rest, f) == CURVEALG_YES);

    cva_list *roots = cva_z_poly_real_roots(c, f, NULL);
    if (CHECK(roots->len == COUNT + 2)) /* -sqrt(2) and sqrt(2) are the neighbours of chosen[50] = 0 */
        for (long i = 0; i < COUNT; i++)
            CHECK(cva_real_cmp_mpq(c, cva_real_at(roots, i + (i >= 50) + (i > 50)), chosen + i) == 0);
}

/* values = f(x) and f'(x). */
static void value_and_slope(curvealg_ctx *c, cva_q *values, const cva_z_poly *f, const cva_q *x) {
    cva_z_poly *slope = cva_z_polys_new(c, 1);
    cva_z_poly_derivative(c, slope, f);
    for (int i = 0; i < 2; i++) {
        cva_z_poly_evaluate_fraction(c, mpq_numref(values + i), i ? slope : f, mpq_numref(x), mpq_denref(x),
                                     f->len);
        mpz_pow_ui(mpq_denref(values + i), mpq_denref(x), (unsigned long)f->len);
        mpq_canonicalize(values + i);
    }
}

/* The node's model against h = f(x) / (x^l 2^unit), exactly, at t = 0, 1/2 and 1. */
static void check_model(curvealg_ctx *c, const cva_node *node, const cva_z_poly *f) {
    cva_q *h = cva_q_vec(c, 6), *g = h + 2, *x = h + 4, *factor = h + 5;
    cva_dyadic *t = cva_dyadics_new(c, 2), *point = t + 1;
    cva_mag error = cva_error_total(node->model.error);
    for (long half = 0; half <= 2; half++) {
        cva_dyadic_set_si(t, half, -1);
        cva_dyadic_get_mpq(x, t);
        value_and_slope(c, g, &node->model.g, x);
        cva_node_point(point, node, t);
        cva_dyadic_get_mpq(x, point);
        value_and_slope(c, h, f, x);
        if (node->weight > 0) { /* x^l h' is f' - l f / x */
            mpq_set_si(factor, node->weight, 1);
            mpq_mul(factor, factor, h);
            mpq_div(factor, factor, x);
            mpq_sub(h + 1, h + 1, factor);
        }
        cva_dyadic_sub(point, &node->hi, &node->lo);
        cva_dyadic_get_mpq(factor, point);
        mpq_mul(h + 1, h + 1, factor);
        mpz_pow_ui(mpq_numref(x), mpq_numref(x), (unsigned long)node->weight);
        mpz_pow_ui(mpq_denref(x), mpq_denref(x), (unsigned long)node->weight);
        cva_dyadic_set_si(point, 1, node->unit);
        cva_dyadic_get_mpq(factor, point);
        mpq_mul(x, x, factor);
        for (int i = 0; i < 2; i++) {
            cva_dyadic_set_si(point, (long)error.man, error.exp - CVA_MAG_BITS);
            mpz_mul_si(&point->man, &point->man, i ? f->len - 1 : 1);
            cva_dyadic_get_mpq(factor, point);
            mpq_div(h + i, h + i, x);
            mpq_sub(h + i, h + i, g + i);
            mpq_abs(h + i, h + i);
            CHECK(mpq_cmp(h + i, factor) <= 0);
        }
    }
}

/* Sets the ends to multiples of 2^exp below 2^(exp + bits): from the origin, far apart, or close. */
static void choose_interval(curvealg_ctx *c, cva_dyadic *lo, cva_dyadic *hi, long bits, long exp) {
    cva_random_mpz(c, &lo->man, sample_between(c, 0, 5) ? bits - 1 : 0);
    cva_random_mpz(c, &hi->man, sample_between(c, 0, bits - 1));
    mpz_add_ui(&hi->man, &hi->man, 1);
    mpz_add(&hi->man, &hi->man, &lo->man);
    cva_dyadic_set_mpz(lo, &lo->man, exp);
    cva_dyadic_set_mpz(hi, &hi->man, exp);
}

/* Dense, sparse or inexact terms, and an f that they stand for: with radii, one at their very edge. */
static cva_terms choose_terms(curvealg_ctx *c, cva_z_poly *f, bool sparse, bool inexact) {
    long count = sample_between(c, 2, sparse ? 6 : 40), bits = sample_between(c, 4, 150);
    long *exponents = CVA_NEW(c, long, count);
    cva_z *coeffs = cva_z_vec(c, count + 1), *member = coeffs + count;
    cva_mag *radii = CVA_NEW(c, cva_mag, count);
    for (long i = 0; i < count; i++) {
        unsigned long radius = inexact ? (unsigned long)sample_between(c, 0, 1000) : 0;
        exponents[i] = i ? exponents[i - 1] + (sparse ? sample_between(c, 1, 30) : 1) : 0;
        sample_integer(c, coeffs + i, sample_between(c, 0, bits));
        mpz_abs(member, coeffs + i);
        if (mpz_cmp_ui(member, radius) <= 0 && (sparse || i == 0 || i == count - 1))
            mpz_set_ui(coeffs + i, radius + 1);
        radii[i] = cva_mag_make(radius, 0);
        mpz_add_ui(member, coeffs + i, radius);
        cva_z_poly_set_coefficient(c, f, exponents[i], member);
    }
    cva_terms terms = {count, coeffs, sparse ? exponents : NULL, inexact ? radii : NULL, NULL, NULL};
    return terms;
}

static void models_keep_their_bounds(curvealg_ctx *c) {
    long weighted = 0;
    for (int turn = 0; turn < 900; turn++) {
        cva_mark scope = cva_enter(c);
        cva_z_poly *f = cva_z_polys_new(c, 1);
        cva_terms terms = choose_terms(c, f, turn % 3 == 1, turn % 3 == 2);
        cva_half_line line = cva_half_line_make(c, &terms);
        cva_node *node = (cva_node *)cva_alloc_owners(c, 2, sizeof(cva_node), cva_nodes_clear);
        cva_node *part = node + 1;
        cva_dyadic *cuts = cva_dyadics_new(c, 2);
        long bits = sample_between(c, 1, turn % 4 ? 6 : 90),
             precision = sample_between(c, 4, turn % 5 ? 30 : 150);
        cva_node_init(node);
        cva_node_init(part);
        line.sign = turn % 2 ? 1 : -1;
        for (long i = 1; line.sign < 0 && i < f->len; i += 2)
            mpz_neg(f->coeffs + i, f->coeffs + i);
        choose_interval(c, &node->lo, &node->hi, bits, sample_between(c, -6, 6) - bits);
        cva_window window = cva_window_choose(&line, &node->lo, &node->hi, precision);
        precision += sample_between(c, 0, 1) * 40; /* then the terms left out decide the error */
        node->unit = part->unit =
            cva_expand(c, &node->model, &line, &window, &node->lo, &node->hi, precision);
        node->weight = part->weight = cva_window_weight(&line, &window);
        weighted += node->weight > 0;
        check_model(c, node, f);

        choose_interval(c, cuts, cuts + 1, bits, -bits);
        cva_node_point(&part->lo, node, cuts);
        cva_node_point(&part->hi, node, cuts + 1);
        cva_model_restrict(c, &part->model, &node->model, cuts, cuts + 1);
        check_model(c, part, f);
        cva_leave(c, scope);
    }
    CHECK(weighted > 50);
}

static void chebyshev_and_mignotte(curvealg_ctx *c) {
    cva_z_poly *t = cva_z_polys_new(c, 3), *previous = t + 1, *work = t + 2;
    cva_z_poly_set_si(c, previous, 1);
    cva_z_poly_shift_up(c, t, previous, 1);
    for (long n = 2; n <= 300; n++, cva_z_poly_swap(t, previous)) {
        cva_z_poly_shift_up(c, work, t, 1);
        cva_z_poly_sub(c, previous, work, previous);
        cva_z_poly_add(c, previous, previous, work);
    }
    cva_list *roots = cva_z_poly_real_roots(c, t, NULL);
    CHECK(roots->len == 300);
    check_sign_changes(c, roots, t);

    cva_q *near_root = cva_q_vec(c, 1);
    for (unsigned long a = 1 << 20; a <= (1 << 20) + 1; a++) { /* x^101 - 2 (a x - 1)^2 */
        mpq_set_ui(near_root, 1, a);
        cva_z_poly_set_si(c, t, -2);
        multiply_by_root(c, t, near_root, 2, 0);
        cva_z_poly_set_coefficient(c, t, 101, mpq_numref(near_root));
        roots = cva_z_poly_real_roots(c, t, NULL);
        if (CHECK(roots->len == 3))
            CHECK(cva_real_cmp_mpq(c, cva_real_at(roots, 0), near_root) < 0 &&
                  cva_real_cmp_mpq(c, cva_real_at(roots, 1), near_root) > 0);
        check_sign_changes(c, roots, t);
    }
}

int main(void) {
    static const test_case tests[] = {
        TEST(chosen_roots_come_back),       TEST(counts_agree_with_sturm),
        TEST(sparse_and_dense_agree),       TEST(inexact_coefficients_never_mislead),
        TEST(models_keep_their_bounds),     TEST(chebyshev_and_mignotte),
        TEST(words_prove_what_they_answer), TEST(rational_roots_are_divided_out)};
    return RUN_TESTS(tests);
}
