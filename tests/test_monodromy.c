/* Monodromy and continuation. */
#define CURVEALG_STATIC
#define CURVEALG_THREADS
#include "internal.h"

#include "sweep.h"

#include <fenv.h>

enum { TEXT_BYTES = 96 };

static curvealg_poly *parsed(curvealg_ctx *c, const char *text) {
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_poly_parse(c, &f, text, NULL));
    return f;
}

static curvealg_monodromy *monodromy_of(curvealg_ctx *c, const char *text, int star) {
    curvealg_monodromy_options options = {star};
    curvealg_monodromy *m = NULL;
    CHECK_OK(c, curvealg_monodromy_compute(c, &m, parsed(c, text), &options));
    return m;
}

/* The sum of e - 1 over all places. */
static long ramification(const curvealg_monodromy *m) {
    long total = 0;
    for (size_t b = 0; b < curvealg_monodromy_count(m); b++) {
        const size_t *p = curvealg_monodromy_permutation(m, b);
        for (size_t i = 0; i < curvealg_monodromy_sheets(m); i++) {
            size_t next = p[i];
            while (next > i)
                next = p[next];
            total += next < i;
        }
    }
    return total;
}

/* Tracks each reported loop on its own, that around infinity too, which the monodromy only deduces. */
static void check_loops(curvealg_ctx *c, const char *text, const curvealg_monodromy *m) {
    size_t n = curvealg_monodromy_sheets(m), *product = cva_perm_new(c, (long)n);
    for (size_t b = 0; b < curvealg_monodromy_count(m); b++) {
        const size_t *p = curvealg_monodromy_permutation(m, b);
        curvealg_path *loop = NULL;
        curvealg_continuation *followed = NULL;
        CHECK_OK(c, curvealg_monodromy_loop(c, &loop, m, b));
        CHECK(cva_q_points_equal(curvealg_path_vertex(loop, 0), curvealg_monodromy_base(m)));
        CHECK_OK(c, curvealg_continuation_compute(c, &followed, parsed(c, text), loop, NULL));
        CHECK(memcmp(curvealg_continuation_permutation(followed), p, n * sizeof *p) == 0);
        cva_perm_mul(product, product, p, (long)n);
    }
    CHECK(cva_perm_moved(product, (long)n) == 0);
}

static void known_groups(curvealg_ctx *c) {
    static const struct {
        const char *text;
        size_t orbits;
        long ramification;
        unsigned long order;
        curvealg_group_kind kind;
    } cases[] = {{"y^3 - x", 1, 4, 3, CURVEALG_GROUP_ALTERNATING},
                 {"x^3 y + y^3 + x", 1, 10, 6, CURVEALG_GROUP_SYMMETRIC},
                 {"64y^7 - 112y^5 + 56y^3 - 7y - x", 1, 12, 14, CURVEALG_GROUP_OTHER},
                 {"y^4 - 200y^2 + 40y - 2 - x", 1, 6, 24, CURVEALG_GROUP_SYMMETRIC},
                 {"y^3 - x^10 + 2(10x - 1)^2", 1, 22, 3, CURVEALG_GROUP_ALTERNATING},
                 {"(x - 1) y^3 - 2x^3 y^2 + x y + 1", 1, 10, 6, CURVEALG_GROUP_SYMMETRIC},
                 {"x y^4 + y^2 - x^5", 1, 14, 4, CURVEALG_GROUP_OTHER},
                 {"y^4 - x y^2 + x^2", 2, 4, 2, CURVEALG_GROUP_OTHER},
                 {"(x - 5) (y^2 - x)^2 (y^3 - x - 1) y", 3, 6, 6, CURVEALG_GROUP_OTHER},
                 {"3y^5 - 10y^3 + 15y - x", 1, 8, 60, CURVEALG_GROUP_ALTERNATING},
                 {"y^3 - 10^300 x y + 1", 1, 4, 6, CURVEALG_GROUP_SYMMETRIC},
                 {"(y - 10^30)^2 - x", 1, 2, 2, CURVEALG_GROUP_SYMMETRIC},
                 {"x y - 1", 1, 0, 1, CURVEALG_GROUP_SYMMETRIC},
                 {"y^2 - 2", 2, 0, 1, CURVEALG_GROUP_OTHER}};
    for (size_t i = 0; i < 2 * (sizeof cases / sizeof *cases); i++) {
        const curvealg_monodromy *m = monodromy_of(c, cases[i / 2].text, (int)(i % 2));
        CHECK(curvealg_monodromy_orbits(m) == cases[i / 2].orbits &&
              ramification(m) == cases[i / 2].ramification);
        CHECK(mpz_cmp_ui(curvealg_monodromy_order(m), cases[i / 2].order) == 0);
        CHECK(curvealg_monodromy_kind(m) == cases[i / 2].kind);
        check_loops(c, cases[i / 2].text, m);
    }
}

static void random_dense(curvealg_ctx *c, cva_text *text, long degree) {
    cva_text_put(c, text, "(0");
    for (long i = 0; i <= degree; i++)
        for (long j = 0; i + j <= degree; j++)
            cva_text_printf(c, text, " %c %ld x^%ld y^%ld", cva_random(c) & 1 ? '+' : '-',
                            1 + (long)cva_random_below(c, 999), i, j);
    cva_text_put(c, text, ")");
}

/* Each factor is smooth, so it is one orbit, and by Riemann and Hurwitz its ramification is d (d - 1). */
static void random_products_have_their_genus(curvealg_ctx *c) {
    for (long turn = 0; turn < 12; turn++) {
        long first = 2 + turn % 4, second = turn % 3;
        cva_text *text = cva_text_new(c);
        random_dense(c, text, first);
        random_dense(c, text, second);
        const curvealg_monodromy *m = monodromy_of(c, cva_text_string(c, text), (int)(turn / 4 % 2));
        CHECK(curvealg_monodromy_orbits(m) == (second ? 2U : 1U));
        CHECK(ramification(m) == first * (first - 1) + second * (second - 1));
        check_loops(c, cva_text_string(c, text), m);
    }
}

/* a^2 - 2 b^2 splits only over the closure of Q, and a^2 - 2 b^2 + 1 not at all. */
static void orbits_are_the_absolute_factors(curvealg_ctx *c) {
    curvealg_factorization_options closure;
    memset(&closure, 0, sizeof closure);
    closure.absolute = 1;
    for (long turn = 0; turn < 4; turn++) {
        cva_text *text = cva_text_new(c);
        int irreducible = -1;
        random_dense(c, text, 2);
        cva_text_put(c, text, "^2 - 2");
        random_dense(c, text, 1 + turn % 2);
        cva_text_put(c, text, turn < 2 ? "^2" : "^2 + 1");
        const char *curve = cva_text_string(c, text);
        CHECK_OK(c, curvealg_poly_is_irreducible(c, &irreducible, parsed(c, curve), &closure));
        CHECK(irreducible == (turn >= 2));
        CHECK(curvealg_monodromy_orbits(monodromy_of(c, curve, 0)) == (irreducible ? 1U : 2U));
    }
}

/* Above 0, y^12 = x^a (x - 1) has gcd(12, a) places of equal index. */
static void cycles_are_the_ramification_indices(curvealg_ctx *c) {
    for (int a = 1; a < 12; a++) {
        char text[TEXT_BYTES];
        long index = 1;
        while (a * index % 12 != 0)
            index++;
        snprintf(text, sizeof text, "y^12 - x^%d (x - 1)", a);
        const curvealg_monodromy *m = monodromy_of(c, text, 0);
        for (size_t b = 0; b < curvealg_monodromy_count(m); b++)
            for (size_t i = 0; i < 12 && curvealg_monodromy_point(m, b) == 0; i++)
                CHECK(cva_perm_cycle_length(curvealg_monodromy_permutation(m, b), i) == index);
    }
}

static long moves(const curvealg_monodromy *m) {
    return m->work.steps + m->work.leaps;
}

/* The longest distance is 10^k times the shortest, so doubling k may at most double the moves. Leaps do far
 * better. From afar both points of the pair are equally distant, and the edge must still choose the nearer.
 */
static void moves_are_logarithmic_in_a_cluster(curvealg_ctx *c) {
    long before = 0;
    for (int k = 3; k <= 768; k *= 2) {
        char text[TEXT_BYTES];
        snprintf(text, sizeof text, "y^2 - (x^2 - 1) (x - 1 - 1/10^%d) (x - 3)", k);
        const curvealg_monodromy *m = monodromy_of(c, text, 0);
        CHECK(ramification(m) == 4 && moves(m) <= 60 + 12 * k);
        CHECK(k < 100 || 2 * moves(m) < 3 * before);
        before = moves(m);
    }
    CHECK(ramification(monodromy_of(c, "y^3 - 3y - 2 - x^4 + 2(10^6 x - 1)^2", 1)) == 10);
    CHECK(monodromy_of(c, "x^3 y + y^3 + x", 0)->work.wide_steps == 0);
}

/* Each curve has sheets that stay close over a long way, or that grow fast. */
static void close_sheets_cost_little(curvealg_ctx *c) {
    static const struct {
        const char *text;
        size_t orbits;
        long ramification, most_steps, most_leaps;
    } cases[] = {{"(y - 1)^7 - x^3 (x - 1/10^6)", 1, 18, 50, 0},
                 {"(y - x^5 - 1)^5 - (x^2 - 2)/10^40", 1, 12, 50, 0},
                 {"(y^2 - x^2 + 1) (y^2 - x^2 + 1 + 1/10^30)", 2, 4, 600, 150},
                 {"((x y - 1)^2 - x/10^40) (y - 2)", 2, 2, 600, 150},
                 {"y^2 - x^301 (x - 1)", 1, 2, 600, 80}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const curvealg_monodromy *m = monodromy_of(c, cases[i].text, 0);
        CHECK(curvealg_monodromy_orbits(m) == cases[i].orbits && ramification(m) == cases[i].ramification);
        CHECK(m->work.steps <= cases[i].most_steps && m->work.leaps <= cases[i].most_leaps);
        if (i < 4)
            check_loops(c, cases[i].text, m);
    }
}

static cva_cover cover_of(curvealg_ctx *c, const char *text) {
    cva_zx_poly *f = cva_zx_polys_new(c, 1);
    cva_complex_roots *critical = cva_complex_roots_new(c);
    cva_poly_get_zx(c, f, parsed(c, text));
    cva_cover cover = cva_cover_make(c, f);
    cva_z_poly_complex_roots(c, critical, cva_cover_resultant(c, &cover), DBL_MANT_DIG);
    cover.critical = critical;
    return cover;
}

/* Whether a disc holds sqrt(x) + 2^offset. */
static bool holds_square_root(curvealg_ctx *c, const cva_cball *disc, const cva_q *x, long offset) {
    cva_cball_ring *k = cva_ball_ring_new(c, 4000);
    cva_cball *truth = cva_cball_vec(k, 2);
    mpfr_set_q(truth->re, x, MPFR_RNDN);
    mpfr_sqrt(truth->re, truth->re, MPFR_RNDN);
    mpfr_set_si_2exp(truth[1].re, 1, offset, MPFR_RNDN);
    mpfr_add(truth->re, truth->re, truth[1].re, MPFR_RNDN);
    truth->rad = cva_mag_make(1, -3900);
    return cva_mag_is_zero(cva_cball_gap(k, truth + 1, truth, disc));
}

/* The sheets of y^2 = x are known, so the discs of a step can be checked, in doubles and in MPFR. A step that
 * reaches the branch point must fail. */
static void steps_enclose_the_sheets(curvealg_ctx *c) {
    static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    cva_cover cover = cover_of(c, "(y - 1)^2 - x");
    long proven[2] = {0, 0};
    for (long turn = 0; turn < 400; turn++) {
        cva_sheets s = cva_sheets_make(c, 2);
        cva_q *line = cva_q_vec(c, 5), *end = line + 4;
        long bits = turn % 3 ? DBL_MANT_DIG : 128, length = (long)cva_random_below(c, 400) - 200;
        cva_effort effort = {6 + (long)cva_random_below(c, 20), turn % 2 ? bits : 128, bits};
        cva_step_report report;
        bool centred = s.jets.known = turn % 3 == 1;
        mpfr_set_si(s.discs[0].re, 4, MPFR_RNDN);
        mpfr_set_si(s.discs[1].re, -2, MPFR_RNDN);
        mpq_set_si(line, 9L * 17 + (centred ? length : 0), 17);
        mpq_set_si(line + 2, length, 17);
        mpq_canonicalize(line);
        mpq_canonicalize(line + 2);
        fesetround(modes[turn % 4]);
        cva_step_result result = cva_cover_step(c, &report, s.discs, &s.jets, &cover, line, effort);
        fesetround(FE_TONEAREST);
        if (result != CVA_STEP_PROVEN)
            continue;
        proven[centred]++;
        mpq_add(end, line, line + 2);
        CHECK(mpq_cmp_si(line, labs(length), 17) > 0 && holds_square_root(c, s.discs, end, 0));
    }
    CHECK(proven[0] > 100 && proven[1] > 30);
}

/* Two pairs of sheets, each 2^-200 apart, from x = 9 down towards the branch points and far out. Their order
 * over real x is fixed, and the last two are sqrt(x) + 2^-200 and sqrt(x) + 2^-199. */
static void leaps_enclose_the_sheets(curvealg_ctx *c) {
    cva_cover cover = cover_of(c, "((y - 1/2^200)^2 - x) ((y - 1/2^199)^2 - x)");
    cva_complex_roots *fibre = cva_complex_roots_new(c);
    cva_q *x = cva_q_vec(c, 2);
    mpq_set_si(x, 9, 1);
    CHECK(cva_cover_fibre(c, fibre, &cover, x));
    cva_sheets s = cva_sheets_of_fibre(c, &cover, fibre, x);
    long upper = mpfr_cmp(s.discs[3].re, s.discs[2].re) > 0 ? 3 : 2;
    for (long exponent = -1; labs(exponent) < 100; exponent *= -3) {
        cva_q_set_short_power(x, (double)exponent, 0);
        CHECK(cva_sheets_advance(c, &s, &cover, x, false));
        CHECK(holds_square_root(c, s.discs + upper, x, -199) &&
              holds_square_root(c, s.discs + 5 - upper, x, -200));
        CHECK(!holds_square_root(c, s.discs + upper, x, -200));
    }
    CHECK(s.work.leaps >= 5 && s.work.leaps < 40);
}

/* The sheets are a square and one far away. An error in their distance displaces the square, which must be
 * found again. Differences that are turned by a tenth fit no numbering well enough. */
static void a_landing_checks_the_differences(curvealg_ctx *c) {
    double places[5][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {0, 0}};
    cva_cover cover = cover_of(c, "(y^4 - 1) (y - 10^9)");
    cva_cball_ring *k = cva_ball_ring_new(c, DBL_MANT_DIG);
    for (int turn = 0; turn < 80; turn++) {
        cva_cball *sheets = cva_cball_vec(k, 16), *differences = sheets + 5, *twist = sheets + 15;
        bool wrong = turn % 10 == 9;
        long loss = 0;
        cva_cfloat_set_doubles(twist, wrong ? 0.8 : 1, wrong ? 0.6 : 0, 0);
        places[4][0] = 1e9 + pow(1.25, turn) / 8;
        for (long i = 0; i < 5; i++) {
            for (long j = 0; j < i; j++) {
                cva_cball *r = differences + cva_pair_index(i, j);
                cva_cfloat_set_doubles(r, places[i][0] - places[j][0], places[i][1] - places[j][1], 0);
                if (i < 4)
                    cva_cball_mul(k, r, r, twist);
                r->rad = cva_mag_scale(cva_cball_upper(r), -3);
            }
        }
        CHECK(cva_cover_land(c, sheets, &loss, &cover, cva_q_vec(c, 2), differences) == !wrong);
        CHECK(wrong || fabs(mpfr_get_d(sheets[1].im, MPFR_RNDN) - 1) < 1e-3);
    }
}

/* Series must give the permutation that tracking gave, and the sheets from which the next edges start. */
static void series_agree_with_tracking(curvealg_ctx *c) {
    static const char *const curves[] = {"(y^3 - x^2) ((y - 2)^2 - x + 1)", "x (x^2 - 2) y^3 - y + x^2"};
    long closed = 0;
    for (size_t i = 0; i < sizeof curves / sizeof *curves; i++) {
        const curvealg_monodromy *m = monodromy_of(c, curves[i], 0);
        long n = m->cover.sheets;
        cva_series_store store;
        memset(&store, 0, sizeof store);
        store.pool = cva_pools_new(c, 1);
        cva_sheets *copies = CVA_SCRATCH(c, cva_sheets, m->tree.count);
        cva_sheets **departures = CVA_SCRATCH(c, cva_sheets *, m->tree.count);
        for (long site = 0; site < m->tree.count; site++) {
            copies[site] = cva_sheets_make(c, n);
            departures[site] = copies + site;
        }
        for (long b = 0; b < m->branch_count && m->branch_sites[b] >= 0; b++) {
            const cva_site *site = m->tree.sites + m->branch_sites[b];
            size_t *p = cva_perm_new(c, n);
            if (!cva_site_close_by_series(c, p, departures, m->entries + m->branch_sites[b], &store,
                                          &m->cover, &m->tree, site))
                continue;
            closed++;
            CHECK(memcmp(p, m->permutations[b], (size_t)n * sizeof *p) == 0);
            for (long child = site->first_child; child >= 0; child = m->tree.sites[child].next_sibling) {
                CHECK(cva_sheets_advance(c, copies + child, &m->cover, m->entries[child].x, false));
                cva_sheets_match(c, p, copies + child, m->entries + child, n);
                CHECK(cva_perm_moved(p, n) == 0);
            }
        }
    }
    CHECK(closed >= 10);
    const char *too_close_for_doubles = "(x y - 1)^4 - (x - 1)/10^12";
    const curvealg_monodromy *m = monodromy_of(c, too_close_for_doubles, 0);
    CHECK(m->work.series > 0 && ramification(m) == 6);
    check_loops(c, too_close_for_doubles, m);
}

/* The pieces change neither the answer nor the numbers of the sheets that are kept. */
static void threads_change_nothing(curvealg_ctx *c) {
    cva_text *text = cva_text_new(c);
    curvealg_monodromy *m[2];
    char *json[2] = {NULL, NULL};
    random_dense(c, text, 10);
    for (unsigned i = 0; i < 2; i++) {
        c->options.threads = 1 + 2 * i;
        m[i] = monodromy_of(c, cva_text_string(c, text), 0);
        CHECK_OK(c, curvealg_monodromy_json(c, json + i, m[i], NULL));
    }
    CHECK(strcmp(json[0], json[1]) == 0);
    CHECK(m[0]->work.pieces == 1 && m[1]->work.pieces > 2);
    for (long site = 0; site < m[0]->tree.count; site++) {
        size_t image[10];
        cva_sheets_match(c, image, m[0]->entries + site, m[1]->entries + site, 10);
        CHECK(cva_perm_moved(image, 10) == 0);
    }
}

static void kernels_take_the_same_steps(curvealg_ctx *c) {
    const char *text = "(y^3 - x) ((y - 1)^2 - x) (y - 2 - x^2) + x^2 y^5";
    const curvealg_monodromy *tuned = monodromy_of(c, text, 0);
    c->options.simd = CURVEALG_SIMD_PORTABLE;
    const curvealg_monodromy *portable = monodromy_of(c, text, 0);
    CHECK(tuned->work.steps == portable->work.steps && ramification(tuned) == 28 &&
          ramification(portable) == 28);
}

static curvealg_status continued(curvealg_ctx *c, curvealg_continuation **result, const char *text,
                                 size_t count, const double *parts) {
    curvealg_continuation_options options = {300};
    curvealg_path *path = NULL;
    CHECK_OK(c, curvealg_path_from_double(c, &path, count, parts));
    return curvealg_continuation_compute(c, result, parsed(c, text), path, &options);
}

static void paths_pass_on_their_side(curvealg_ctx *c) {
    for (int side = -1; side <= 1; side += 2) {
        const double parts[] = {4, 0, 1, side * 1e-40, -1, side * 1e-40, -9, 0};
        curvealg_continuation *result = NULL;
        CHECK_OK(c, continued(c, &result, "y^2 - x", 4, parts));
        const size_t *permutation = curvealg_continuation_permutation(result);
        const cva_cball *end =
            &cva_complex_roots_at(curvealg_continuation_end(result), (long)permutation[1])->disc;
        CHECK(mpfr_sgn(cva_complex_roots_at(curvealg_continuation_start(result), 1)->disc.re) > 0);
        CHECK(fabs(mpfr_get_d(end->im, MPFR_RNDN) - 3 * side) < 1e-9 && cva_cball_relative_bits(end) >= 298);
    }
}

static void refusals_name_their_cause(curvealg_ctx *c) {
    static const struct {
        const char *text;
        double parts[4];
        const char *point;
    } cases[] = {{"y^2 - x", {-1, -1, 2, 2}, "point 0"},
                 {"y^2 - x^2 + 2", {0, 0, 3, 0}, "point 1.41421356237"},
                 {"(x^2 + 1) y - 1", {0, 0, 0, -1}, "point 0 - 1*I"},
                 {"y^2 - (x - 2)^2", {2, 0, 3, 0}, "point 2"}};
    curvealg_continuation *result = NULL;
    curvealg_monodromy *m = NULL;
    curvealg_path *path = NULL;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK(continued(c, &result, cases[i].text, 2, cases[i].parts) == CURVEALG_NO_ANSWER);
        if (!CHECK(strstr(curvealg_message(c), cases[i].point) != NULL))
            puts(curvealg_message(c));
    }
    CHECK(curvealg_monodromy_compute(c, &m, parsed(c, "0"), NULL) == CURVEALG_NO_ANSWER);
    CHECK(curvealg_monodromy_compute(c, &m, parsed(c, "x^2 - 1"), NULL) == CURVEALG_NO_ANSWER);
    CHECK(curvealg_monodromy_compute(c, &m, parsed(c, "x + y + z"), NULL) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_path_from_double(c, &path, 0, cases[0].parts) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_monodromy_loop(c, &path, monodromy_of(c, "y^2 - x", 0), 2) == CURVEALG_BAD_INPUT);
    CHECK(!result && !m && !path);
}

static void group_orders(curvealg_ctx *c) {
    static const size_t mathieu[2][11] = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0},
                                          {0, 1, 6, 9, 5, 3, 10, 2, 8, 4, 7}};
    const size_t *generators[2] = {mathieu[0], mathieu[1]};
    cva_perm_group group = {generators, 2, 11};
    cva_z *order = cva_z_vec(c, 2);
    CHECK(cva_perm_order(c, order, group) == CURVEALG_GROUP_OTHER && mpz_cmp_ui(order, 7920) == 0);
    for (int turn = 0; turn < 60; turn++) { /* Jordan's shortcut against the chain */
        group.n = 8 + turn % 10;
        for (int g = 0; g < 2; g++) {
            size_t *p = cva_perm_new(c, group.n);
            for (long i = 1; i < group.n; i++) {
                size_t j = (size_t)cva_random_below(c, (uint64_t)i + 1);
                p[i] = p[j];
                p[j] = (size_t)i;
            }
            generators[g] = p;
        }
        cva_perm_order(c, order, group);
        cva_perm_order_by_chain(c, order + 1, group);
        CHECK(mpz_cmp(order, order + 1) == 0);
    }
}

static curvealg_status whole_job(curvealg_ctx *c, void *data) {
    curvealg_monodromy_options star = {1};
    curvealg_json_options format = {20, 1};
    curvealg_poly *f = NULL;
    curvealg_monodromy *m = NULL;
    char *json = NULL, *svg = NULL;
    (void)data;
    curvealg_status status = curvealg_poly_parse(c, &f, "y^2 - x^3 + x", NULL);
    status = status ? status : curvealg_monodromy_compute(c, &m, f, &star);
    status = status ? status : curvealg_monodromy_json(c, &json, m, &format);
    status = status ? status : curvealg_monodromy_svg(c, &svg, m, NULL);
    CHECK(status ? !svg
                 : json && svg && strstr(json, "\"group\": \"S2\"") && strstr(json, "\"loop\"") &&
                       strstr(svg, ">base<"));
    return status;
}

static void failures_leave_nothing(curvealg_ctx *c) {
    (void)c;
    sweep_failures(whole_job, NULL, 1);
}

int main(void) {
    static const test_case tests[] = {TEST(known_groups),
                                      TEST(random_products_have_their_genus),
                                      TEST(orbits_are_the_absolute_factors),
                                      TEST(cycles_are_the_ramification_indices),
                                      TEST(moves_are_logarithmic_in_a_cluster),
                                      TEST(close_sheets_cost_little),
                                      TEST(steps_enclose_the_sheets),
                                      TEST(leaps_enclose_the_sheets),
                                      TEST(a_landing_checks_the_differences),
                                      TEST(series_agree_with_tracking),
                                      TEST(threads_change_nothing),
                                      TEST(kernels_take_the_same_steps),
                                      TEST(paths_pass_on_their_side),
                                      TEST(refusals_name_their_cause),
                                      TEST(group_orders),
                                      TEST(failures_leave_nothing)};
    return RUN_TESTS(tests);
}
