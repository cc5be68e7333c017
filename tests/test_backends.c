/* Three backends added from outside, in one unit, through public names alone. */
#define CURVEALG_STATIC
#define CURVEALG_IMPLEMENTATION
#include "check.h"
#include "sweep.h"

#include "backends/adic.h"
#include "backends/gauss.h"

/* A ring that is no field: the integers, as far as a long holds them. */
#define CURVEALG_BACKEND_VERSION 1
#define CURVEALG_BACKEND_PREFIX whole
#define CURVEALG_BACKEND_RING void
#define CURVEALG_BACKEND_ELEMENT long
#define CURVEALG_BACKEND_FIELD 0
#define CURVEALG_BACKEND_EXACT 1
#define CURVEALG_BACKEND_CHARACTERISTIC(k) 0
#define CURVEALG_BACKEND_SET_SI(k, r, n) (*(r) = (n))
#define CURVEALG_BACKEND_ADD(k, r, x, y) (*(r) = *(x) + *(y))
#define CURVEALG_BACKEND_SUB(k, r, x, y) (*(r) = *(x) - *(y))
#define CURVEALG_BACKEND_MUL(k, r, x, y) (*(r) = *(x) * *(y))
#define CURVEALG_BACKEND_DIV(k, r, x, y) (*(r) = *(x) / *(y), *(x) % *(y) ? CURVEALG_NO : CURVEALG_YES)
#define CURVEALG_BACKEND_IS_ZERO(k, x) (*(x) ? CURVEALG_NO : CURVEALG_YES)
#include "curvealg_impl.h"

static long random_below(long bound) {
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + 1;
    return (long)(state >> 33) % bound;
}

static whole_poly *whole_new(curvealg_ctx *c, const long *coefficients, size_t count) {
    whole_poly *f = NULL;
    CHECK_OK(c, whole_poly_from_coefficients(c, &f, NULL, count, coefficients));
    return f;
}

static bool whole_is(curvealg_ctx *c, const whole_poly *f, long constant, long linear, long quadratic) {
    long found[4] = {0, 0, 0, 1};
    for (size_t i = 0; i < 4; i++)
        CHECK_OK(c, whole_poly_coefficient(c, found + i, f, i));
    return found[0] == constant && found[1] == linear && found[2] == quadratic && found[3] == 0;
}

/* f = x^3 - 2x + 5 and g = f' = 3x^2 - 2. */
static void integers_give_known_answers(curvealg_ctx *c) {
    static const long cubic[] = {5, -2, 0, 1, 0}, line[] = {-1, 1}, two = 2;
    whole_poly *f = whole_new(c, cubic, 5), *g = NULL, *q = NULL, *r = NULL;
    whole_poly_list *chain = NULL;
    long value = 0;
    CHECK(whole_poly_length(f) == 4);
    CHECK(!whole_poly_derivative(c, &g, f) && whole_is(c, g, -2, 0, 3));
    CHECK(!whole_poly_evaluate(c, &value, f, &two) && value == 9);
    CHECK(!whole_poly_taylor_shift(c, &r, g, &two) && whole_is(c, r, 10, 12, 3));
    CHECK(!whole_poly_add(c, &r, r, g) && whole_is(c, r, 8, 12, 6));
    CHECK(!whole_poly_resultant(c, &value, f, g) && value == 4 * -8 + 27 * 25);
    CHECK(!whole_poly_subresultants(c, &chain, f, g) && whole_poly_list_length(chain) == 2);
    CHECK(whole_is(c, whole_poly_list_at(chain, 0), value, 0, 0));
    CHECK(whole_is(c, whole_poly_list_at(chain, 1), 45, -12, 0) && !whole_poly_list_at(chain, 2));
    CHECK(!whole_poly_divrem(c, &q, &r, f, whole_new(c, line, 2)));
    CHECK(whole_is(c, q, -1, 1, 1) && whole_is(c, r, 4, 0, 0));
    CHECK(!whole_poly_series_inverse(c, &r, q, 3) && whole_is(c, r, -1, -1, -2));
    curvealg_free(c, chain);
    curvealg_free(c, f);
}

static void bad_input_is_refused(curvealg_ctx *c) {
    static const long cubic[] = {5, -2, 0, 2};
    whole_poly *f = whole_new(c, cubic, 4), *g = whole_new(c, cubic, 1), *zero = whole_new(c, NULL, 0),
               *r = NULL;
    whole_poly_list *chain = NULL;
    CHECK(whole_poly_divrem(c, &r, NULL, f, g) == CURVEALG_NO_ANSWER);
    CHECK(whole_poly_divrem(c, NULL, &r, f, zero) == CURVEALG_NO_ANSWER);
    CHECK(whole_poly_divrem(c, NULL, NULL, f, f) == CURVEALG_BAD_INPUT);
    CHECK(whole_poly_series_inverse(c, &r, f, 3) == CURVEALG_NO_ANSWER);
    CHECK(whole_poly_series_inverse(c, &r, f, SIZE_MAX) == CURVEALG_TOO_LARGE);
    CHECK(whole_poly_subresultants(c, &chain, g, f) == CURVEALG_BAD_INPUT);
    CHECK(whole_poly_mul(c, &r, f, NULL) == CURVEALG_BAD_INPUT && strstr(curvealg_message(c), "'g'"));
    CHECK(whole_poly_from_coefficients(c, &r, NULL, 1, NULL) == CURVEALG_BAD_INPUT);
    CHECK(!r && !chain);
}

/* Monic. */
static gauss_poly *gauss_random(curvealg_ctx *c, const gauss_field *k, long degree) {
    gauss coefficients[400];
    gauss_poly *f = NULL;
    for (long i = 0; i < degree; i++)
        coefficients[i] = gauss_make(k, random_below(k->p), random_below(k->p));
    coefficients[degree] = gauss_make(k, 1, 0);
    CHECK_OK(c, gauss_poly_from_coefficients(c, &f, k, (size_t)degree + 1, coefficients));
    return f;
}

static gauss_poly *gauss_product(curvealg_ctx *c, const gauss_poly *f, const gauss_poly *g) {
    gauss_poly *r = NULL;
    CHECK_OK(c, gauss_poly_mul(c, &r, f, g));
    return r;
}

static bool gauss_equal(curvealg_ctx *c, const gauss_poly *f, const gauss_poly *g) {
    gauss_poly *r = NULL;
    return !gauss_poly_sub(c, &r, f, g) && gauss_poly_length(r) == 0;
}

/* The degrees pass the cutoffs of Karatsuba's product, Newton's division and the half-gcd. */
static void an_extension_field_divides(curvealg_ctx *c) {
    static const gauss_field field = {103};
    for (long degree = 1; degree < 400; degree += 1 + degree / 2) {
        gauss_poly *f = gauss_random(c, &field, degree), *g = gauss_random(c, &field, degree);
        gauss_poly *common = gauss_random(c, &field, degree), *q = NULL, *r = NULL, *gcd = NULL;
        gauss resultant = {0, 0};
        CHECK(!gauss_poly_divrem(c, &q, &r, gauss_product(c, f, g), g));
        CHECK(gauss_equal(c, q, f) && gauss_poly_length(r) == 0);
        CHECK_OK(c, gauss_poly_resultant(c, &resultant, f, g));
        CHECK_OK(c, gauss_poly_gcd(c, &gcd, gauss_product(c, f, common), gauss_product(c, g, common)));
        CHECK(gauss_equal(c, gcd, common) == (resultant.a || resultant.b));
    }
}

/* Over F_9 the multiplicities 3, 6 and 9 need cube roots, which move i. */
static void an_extension_field_finds_multiplicities(curvealg_ctx *c) {
    static const gauss_field field = {3};
    gauss_poly *f = gauss_random(c, &field, 0), *one = f, *factors[9];
    gauss_poly_list *parts = NULL;
    for (long m = 1; m <= 9; m++) {
        const gauss line[] = {gauss_make(&field, m / 3, m + 1), {1, 0}};
        factors[m - 1] = one;
        if (m != 5)
            CHECK_OK(c, gauss_poly_from_coefficients(c, factors + m - 1, &field, 2, line));
        for (long i = 0; i < m; i++)
            f = gauss_product(c, f, factors[m - 1]);
    }
    CHECK(!gauss_poly_squarefree(c, &parts, f) && gauss_poly_list_length(parts) == 9);
    for (size_t i = 0; i < 9; i++)
        CHECK(gauss_equal(c, gauss_poly_list_at(parts, i), factors[i]));
}

/* Modulo 5, 2 + i divides zero. */
static void a_false_field_is_refused(curvealg_ctx *c) {
    static const gauss_field ring = {5}, other = {7};
    static const gauss line[] = {{1, 0}, {2, 1}};
    gauss_poly *f = gauss_random(c, &ring, 3), *g = NULL, *r = NULL;
    CHECK_OK(c, gauss_poly_from_coefficients(c, &g, &ring, 2, line));
    CHECK(gauss_poly_gcd(c, &r, f, g) == CURVEALG_BAD_INPUT && strstr(curvealg_message(c), "field"));
    CHECK(gauss_poly_add(c, &r, f, gauss_random(c, &other, 1)) == CURVEALG_BAD_INPUT && !r);
}

enum { ADIC_TERMS = 4 };

static curvealg_status adic_new(curvealg_ctx *c, adic_poly **f, const long *centres, long precision) {
    adic terms[ADIC_TERMS];
    for (int i = 0; i < ADIC_TERMS; i++) {
        adic_init(terms + i);
        mpq_set_si(terms[i].centre, centres[i], 1);
        terms[i].precision = precision;
    }
    curvealg_status status = adic_poly_from_coefficients(c, f, NULL, ADIC_TERMS, terms);
    for (int i = 0; i < ADIC_TERMS; i++)
        adic_clear(terms + i);
    return status;
}

/* A ball that is given holds the exact result for random points of the inputs. */
static void inexact_results_hold_every_lift(curvealg_ctx *c) {
    int decided = 0, undecided = 0;
    adic ball, exact;
    adic_init(&ball);
    adic_init(&exact);
    for (int turn = 0; turn < 200; turn++) {
        adic_poly *given[2], *lifted[2];
        for (int i = 0; i < 2; i++) {
            long centres[ADIC_TERMS], points[ADIC_TERMS];
            for (int j = 0; j < ADIC_TERMS; j++) {
                centres[j] = random_below(25);
                points[j] = centres[j] + 25 * random_below(1000);
            }
            CHECK_OK(c, adic_new(c, given + i, centres, 2));
            CHECK_OK(c, adic_new(c, lifted + i, points, ADIC_INFINITY));
        }
        curvealg_status status = adic_poly_resultant(c, &ball, given[0], given[1]);
        CHECK_OK(c, adic_poly_resultant(c, &exact, lifted[0], lifted[1]));
        mpq_sub(exact.centre, exact.centre, ball.centre);
        CHECK(status ? status == CURVEALG_UNDECIDED : adic_valuation(exact.centre) >= ball.precision);
        decided += !status && adic_is_zero(&ball) == CURVEALG_NO;
        undecided += status != CURVEALG_OK;
    }
    CHECK(decided > 100 && undecided > 10);
    adic_clear(&ball);
    adic_clear(&exact);
}

/* (x - 1)^2 (x + 1) has a double root, but its neighbours have none. */
static void inexact_input_may_leave_the_answer_open(curvealg_ctx *c) {
    static const long repeated[] = {1, -1, -1, 1}, simple[] = {0, -1, 0, 1}, vague[] = {1, 1, 1, 125};
    adic_poly *f = NULL, *g = NULL, *r = NULL;
    adic_poly_list *parts = NULL;
    CHECK_OK(c, adic_new(c, &f, repeated, 3));
    CHECK(adic_poly_squarefree(c, &parts, f) == CURVEALG_UNDECIDED && !parts);
    CHECK(adic_poly_gcd(c, &r, f, f) == CURVEALG_UNDECIDED);
    CHECK_OK(c, adic_new(c, &g, vague, 3));
    CHECK(adic_poly_divrem(c, &r, NULL, f, g) == CURVEALG_UNDECIDED);
    CHECK_OK(c, adic_new(c, &g, simple, 3));
    CHECK(adic_poly_series_inverse(c, &r, g, 2) == CURVEALG_UNDECIDED && !r);
    CHECK(!adic_poly_squarefree(c, &parts, g) && adic_poly_list_length(parts) == 1);
}

static curvealg_status squarefree_job(curvealg_ctx *c, void *data) {
    adic_poly *f = NULL;
    adic_poly_list *parts = NULL;
    curvealg_status status = adic_new(c, &f, (const long *)data, ADIC_INFINITY);
    if (!status)
        status = adic_poly_squarefree(c, &parts, f);
    CHECK(adic_poly_list_length(parts) == (status ? 0 : 2));
    return status;
}

static void failures_clear_every_element(curvealg_ctx *c) {
    long repeated[] = {1, -1, -1, 1};
    (void)c;
    sweep_failures(squarefree_job, repeated, 1);
    CHECK(adic_alive == 0);
}

int main(void) {
    static const test_case tests[] = {TEST(integers_give_known_answers),
                                      TEST(bad_input_is_refused),
                                      TEST(an_extension_field_divides),
                                      TEST(an_extension_field_finds_multiplicities),
                                      TEST(a_false_field_is_refused),
                                      TEST(inexact_results_hold_every_lift),
                                      TEST(inexact_input_may_leave_the_answer_open),
                                      TEST(failures_clear_every_element)};
    return RUN_TESTS(tests);
}
