/* Factorization through the public API: known examples, and products of polynomials known to be irreducible.
 */
#include "check.h"

#include <stdarg.h>

enum { TEXT_BYTES = 8192, METHODS = 3 };

static uint64_t random_state = 1;

static long random_below(long bound) {
    random_state = random_state * UINT64_C(6364136223846793005) + 1;
    return (long)(random_state >> 33) % bound;
}

static void append(char *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + strlen(text), TEXT_BYTES - strlen(text), format, arguments);
    va_end(arguments);
}

static curvealg_poly *parse(curvealg_ctx *c, const char *text) {
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_poly_parse(c, &f, text, NULL));
    return f;
}

static curvealg_poly *norm(curvealg_ctx *c, const curvealg_poly *field, const curvealg_poly *g) {
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_poly_resultant(c, &f, field, g, "a", NULL));
    return f;
}

static curvealg_factorization_options over(curvealg_ctx *c, uint64_t p, const char *field) {
    curvealg_factorization_options options = {p, field ? parse(c, field) : NULL, 0, CURVEALG_FACTOR_DEFAULT};
    return options;
}

static curvealg_factorization_options closure(uint64_t p, int method) {
    curvealg_factorization_options options = {p, NULL, 1, (curvealg_factor_method)method};
    return options;
}

/* Factors f, multiplies back, and returns the number of factors with conjugates and multiplicities. A
 * difference is zero in the field exactly if it has no factorization. */
static long count_factors(curvealg_ctx *c, const curvealg_poly *f, curvealg_factorization_options options) {
    curvealg_factorization *factors = NULL;
    curvealg_poly *product = NULL, *power = NULL;
    long count = 0;
    int irreducible = -1;
    CHECK_OK(c, curvealg_factorization_compute(c, &factors, f, &options));
    CHECK_OK(c, curvealg_poly_pow(c, &product, curvealg_factorization_unit(factors), 1));
    for (size_t i = 0; i < curvealg_factorization_count(factors); i++) {
        const curvealg_poly *g = curvealg_factorization_at(factors, i),
                            *field = curvealg_factorization_field(factors, i);
        uint32_t multiplicity = (uint32_t)curvealg_factorization_multiplicity(factors, i);
        long conjugates = field ? (long)curvealg_poly_degree(field, NULL) : 1;
        CHECK_OK(c, curvealg_poly_pow(c, &power, conjugates > 1 ? norm(c, field, g) : g, multiplicity));
        CHECK_OK(c, curvealg_poly_mul(c, &product, product, power));
        count += conjugates * (long)multiplicity;
    }
    CHECK_OK(c, curvealg_poly_is_irreducible(c, &irreducible, f, &options));
    CHECK(irreducible == (count == 1));
    CHECK_OK(c, curvealg_poly_sub(c, &product, product, f));
    options.absolute = 0;
    options.method = CURVEALG_FACTOR_DEFAULT;
    CHECK(curvealg_factorization_compute(c, &factors, product, &options) == CURVEALG_NO_ANSWER);
    return count;
}

static void check_absolute(curvealg_ctx *c, const curvealg_poly *f, long expected) {
    for (int method = 0; method < METHODS; method++)
        CHECK(count_factors(c, f, closure(0, method)) == expected);
}

static void examples_of_the_thesis(curvealg_ctx *c) {
    static const struct {
        const char *text;
        long factors;
    } examples[] = {
        {"y^2-2*x^2", 2},
        {"y^4+2*y^2-2*x^2+1", 2},
        {"3*(y^4+2*y^2-2*x^2+1)", 2},
        {"x^4+y^4", 4},
        {"y^4-2*x^2", 2},
        {"y^4+2*x*y^2+14*y^2-7*x^2+6*x+47", 2},
        {"y^10-2*x^2*y^4+4*x^6*y^2-2*x^10", 2},
        {"y^14+18*x^3*y^4+54*x^5*y^2+6*y^7+6*x^3*y^11+18*x^5*y^9+7*x^6*y^8+38*x^8*y^6+49*x^10*y^4"
         "-28*x^3*y^7-4*x^4*y^4-112*x^5*y^5-16*x^6*y^2-28*x*y^3-98*y^6-2*x^2+9",
         2},
        {"y^20+2*y^10-2*x^8*y^6+1", 2},
        {"x*y+x+y+1", 2},
        {"x^4+(12*y^3-18*y^2-18*y+12)*x^3+(30*y^3-72*y^2+42*y-36)*x^2"
         "+(-432*y^3+648*y^2+648*y-432)*x-432*y^3+2592*y^2-2160*y",
         1},
        {"x^2*y^2-30*y^2+273*x*y-820*x^2+576", 1},
        {"y^2+(48*x^7+20*x^2-9)*y+123*x^2+3", 1},
        {"y^5+2*x*y^4+(x^2+3*x)*y^3+(5*x^3-9*x^2)*y+x", 1},
        {"y^5+3*y^4+9*x^4+11*x+8", 1},
        {"x^3+y^2+x^5*y^4+x^4*y^2+x^3*y^2+x^2*y+x*y^2", 1},
        {"2*x^3+7*y^2+x^5*y^4+10*x^4*y^2+x^3*y^2+x^2*y+3*x*y^2", 1},
        {"y^4+x^2*y^3+y^2+x^2", 1},
        {"y^3+x^3+5*x^2+3*y+2", 1},
        {"y^3+3*y^2+5*x^2+6*x+2", 1},
        {"x^10+x^4*(y-1)^6+13*x^4*(y-1)^4+123*x^3*(y-1)^2+11*x^2*(y-1)^8+x^2*(y-1)^3+(y-1)^10", 1},
        {"(x^2+y^2)^3-4*x^2*y^2", 1},
        {"x^2+x*y+y^2", 2}};
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++)
        check_absolute(c, parse(c, examples[i].text), examples[i].factors);
    check_absolute(c, norm(c, parse(c, "a^5-6*a^3+9*a-1"), parse(c, "x^4+y^4+a*x*y")), 5);
    check_absolute(c, norm(c, parse(c, "a^2-2"), parse(c, "y^15+(1+a)*x*y^14+7*x^13*y^2+(5+a)*y^3+9")), 2);
    CHECK(count_factors(c, parse(c, "z^8-30*z^6+273*z^4-820*z^2+576"), over(c, 0, NULL)) == 8);
    CHECK(count_factors(c, parse(c, "y^3+x^3+5*x^2+3*y+2"), over(c, 2, NULL)) == 2);
}

/* The product of x + (+-sqrt 2 +- sqrt 3 ...), which has only linear and quadratic factors modulo any prime.
 */
static curvealg_poly *swinnerton_dyer(curvealg_ctx *c, int roots) {
    static const char *const squares[] = {"a^2-2", "a^2-3", "a^2-5", "a^2-7", "a^2-11", "a^2-13", "a^2-17"};
    curvealg_poly *f = parse(c, "x");
    for (int i = 0; i < roots; i++) {
        CHECK_OK(c, curvealg_poly_substitute(c, &f, f, "x", parse(c, "x+a")));
        f = norm(c, parse(c, squares[i]), f);
    }
    return f;
}

static void known_counts(curvealg_ctx *c) {
    static const struct {
        const char *text, *field;
        uint64_t p;
        long factors;
    } examples[] = {{"5/3", NULL, 0, 0},
                    {"(x+1)^120-1", NULL, 0, 16},
                    {"x^4*(6*x-4)^3*(x^2+1)/7", NULL, 0, 8},
                    {"x^256-x", NULL, 2, 36},
                    {"x^81-x", "a^2+1", 3, 45},
                    {"x^9-8", "a^3-2", 0, 3},
                    {"x^16-1", "a^4+1", 0, 12},
                    {"2*x^2-y^2", "2*a^2-1", 0, 2},
                    {"x^4+a*y^2+a", "a^2+a+1", 2, 2},
                    {"(x^3-x)^2-(y^3-y)^2", NULL, 3, 6},
                    {"(x^2+x+y^2+y+1)*(x*y*(x+y)+1)^4", NULL, 2, 5},
                    {"(x^2*z-z+y)*(z^2+1)*(x*y*z*w+1)^2", NULL, 0, 4},
                    {"x^100000+y", NULL, 0, 1},
                    {"y^2-x^20001-1", NULL, 0, 1},
                    {"x^60*y^120-1", NULL, 0, 12},
                    {"x^600*y^1000*z^200-2*w^200", NULL, 0, 1},
                    {"(x^100*y^100+x+1)*(x^90*y^110+y+3)", NULL, 0, 2},
                    {"(x^30-1)*(x*y^2+y^2+x^41+x+3)^2*(x*y+y+x^50-3)", NULL, 0, 11},
                    {"(x^31+a)*(x*y^2+y^2+x^40+a)", "a^2-2", 0, 2},
                    {"y^2-2*(x^20+x+1)^2", "a^2-2", 0, 2},
                    {"y^3+x^50*z+z^40+x", NULL, 0, 1},
                    {"(y^2+x^30*z+1)*(y+z^20+x^25)", NULL, 5, 2},
                    {"(y^2-x^2-4)*(y^2-x-1)*(y^2+x^2-9)", NULL, 0, 3}};
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++)
        CHECK(count_factors(c, parse(c, examples[i].text), over(c, examples[i].p, examples[i].field)) ==
              examples[i].factors);
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_poly_substitute(c, &f, swinnerton_dyer(c, 6), "x", parse(c, "3*x+1")));
    CHECK_OK(c, curvealg_poly_mul(c, &f, f, swinnerton_dyer(c, 7)));
    CHECK(count_factors(c, f, over(c, 0, NULL)) == 2);
    CHECK(count_factors(c, swinnerton_dyer(c, 4), over(c, 0, "a^4-10*a^2+1")) == 4);
}

/* Appends v^m + u (unit + u ... + v ...) for independent linear forms u and v, with degree below m in v
 * inside the brackets. By Eisenstein's criterion at u it is absolutely irreducible. */
static void append_irreducible(char *text, int variables, const char *unit, const char *generator) {
    long m = 1 + random_below(variables > 2 ? 3 : 4), slope = random_below(3), offset = random_below(4);
    bool swapped = random_below(2);
    char u[64];
    const char *v = swapped ? "x" : "y";
    snprintf(u, sizeof u, "(%s+%ld*%s+%ld)", swapped ? "y" : "x", slope, v, offset);
    append(text, "(%s^%ld+%s*(%s", v, m, u, unit);
    for (long terms = random_below(5); terms > 0; terms--) {
        append(text, "+(%ld+%ld*%s)", random_below(41) - 20, random_below(3), generator);
        append(text, "*%s^%ld", u, 1 + random_below(2));
        append(text, "*%s^%ld", v, random_below(m));
        for (int i = 2; i < variables; i++)
            append(text, "*%c^%ld", "zw"[i - 2], random_below(2));
    }
    append(text, "))");
}

static curvealg_ctx *seeded_context(uint64_t seed) {
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.seed = seed;
    return curvealg_ctx_new(&options);
}

static void random_products_come_back(curvealg_ctx *unused) {
    static const struct {
        uint64_t p;
        const char *field;
    } fields[] = {{0, NULL},    {2, NULL},          {3, NULL},      {32003, NULL}, {UINT64_MAX - 58, NULL},
                  {0, "a^2+5"}, {0, "3*a^3-a+1/2"}, {2, "a^3+a+1"}, {7, "a^2+1"}};
    (void)unused;
    for (int turn = 0; turn < 162; turn++) {
        curvealg_ctx *c = seeded_context((uint64_t)turn);
        char text[TEXT_BYTES] = "1";
        int variables = 2 + turn / 9 % 3;
        long count = 0;
        for (long i = 1 + random_below(variables > 2 ? 2 : 3); i > 0; i--) {
            long multiplicity = random_below(4) ? 1 : 2 + random_below(variables > 2 ? 1 : 2);
            append(text, "*");
            append_irreducible(text, variables, "1", fields[turn % 9].field ? "a" : "1");
            append(text, "^%ld", multiplicity);
            count += multiplicity;
        }
        CHECK(count_factors(c, parse(c, text), over(c, fields[turn % 9].p, fields[turn % 9].field)) == count);
        curvealg_ctx_free(c);
    }
}

/* Appends a curve with few sheets for its degree, whose leading coefficient may vary. By Eisenstein's
 * criterion at x + 1 it is irreducible, and its coefficients have no common root. */
static void append_narrow(char *text) {
    long sheets = 1 + random_below(3);
    append(text, "(x^%ld*y^%ld+(x+1)*(1", random_below(2) * random_below(30), sheets);
    for (long terms = 1 + random_below(3); terms > 0; terms--) {
        append(text, "+%ld*x*(x+1)", 1 + random_below(40));
        append(text, "*x^%ld", 20 + random_below(20));
        append(text, "*y^%ld", random_below(sheets));
    }
    append(text, "))");
}

static void narrow_products_come_back(curvealg_ctx *unused) {
    static const uint64_t primes[] = {0, 0, 3, 101, UINT64_MAX - 58};
    (void)unused;
    for (int turn = 0; turn < 40; turn++) {
        curvealg_ctx *c = seeded_context((uint64_t)turn);
        char text[TEXT_BYTES] = "1";
        long count = 0;
        for (long i = 1 + random_below(3); i > 0; i--) {
            long multiplicity = random_below(5) ? 1 : 2;
            append(text, "*");
            append_narrow(text);
            append(text, "^%ld", multiplicity);
            count += multiplicity;
        }
        CHECK(count_factors(c, parse(c, text), over(c, primes[turn % 5], NULL)) == count);
        curvealg_ctx_free(c);
    }
}

/* Such factors are lifted by Newton's iteration. Both are Eisenstein's at x + 1 - y. */
static void large_factors_come_back(curvealg_ctx *c) {
    const curvealg_poly *f = parse(c, "(y^84+(x+1-y)*(1+(x+1-y)*(3*y^80+x^40+x*y)))*"
                                      "(y^90+(x+1-y)*(2+(x+1-y)*(x^30*y^50-y^7+x^3)))");
    CHECK(count_factors(c, f, over(c, 0, NULL)) == 2);
    CHECK(count_factors(c, f, over(c, 1000003, NULL)) == 2);
    CHECK(count_factors(c, parse(c, "y^2-x^2000-2"), closure(0, 0)) == 1);
    CHECK(count_factors(c, parse(c, "3*y^6-2*x^2001"), closure(0, 0)) == 3);
    CHECK(count_factors(c, parse(c, "3*y^6-2*x^2001"), closure(7, 0)) == 3);
    CHECK(count_factors(c, parse(c, "(x^20*y^21+x*y+1)^2-2*y^2"), closure(0, 0)) == 2);
    CHECK(count_factors(c, parse(c, "y^2-2*(x^20+x+1)^2"), closure(0, 0)) == 2);
}

/* Each field polynomial is squarefree modulo the primes, and has no root 0 there. */
static void random_norms_come_back(curvealg_ctx *unused) {
    static const char *const fields[] = {"a^2+a+1", "a^3-a-1", "a^4+a+1", "a^5-a-1"};
    static const uint64_t primes[] = {2, 5, 10007};
    (void)unused;
    for (int turn = 0; turn < 24; turn++) {
        curvealg_ctx *c = seeded_context((uint64_t)turn);
        char text[TEXT_BYTES] = "";
        long s = 2 + turn % 4;
        append_irreducible(text, turn % 8 < 2 ? 3 : 2, "a", "a^2");
        const curvealg_poly *f = norm(c, parse(c, fields[turn % 4]), parse(c, text));
        CHECK(count_factors(c, f, closure(0, turn % METHODS)) == s);
        CHECK(count_factors(c, f, closure(primes[turn / 8], 0)) == s);
        curvealg_ctx_free(c);
    }
}

/* The product of the first `count` primes above `start`. */
static void append_primes(char *text, const char *start, int count) {
    char digits[32];
    mpz_t p;
    mpz_init_set_str(p, start, 10);
    for (int i = 0; i < count; i++) {
        mpz_nextprime(p, p);
        append(text, "%s%s", i ? "*" : "", mpz_get_str(digits, 10, p));
    }
    mpz_clear(p);
}

/* The library takes primes from 100 in one variable, from 4096 + 16 n^2 for absolute factors of degree n, and
 * from 2^62 for lifting. Modulo P, these inputs drop their degree, gain repeated roots or split further. */
static void the_first_primes_are_bad(curvealg_ctx *c) {
    static const struct {
        const char *text, *field;
        long factors, absolute_factors;
    } examples[] = {{"(P*x^2+1)*(x^2-P)*(x-1)*(x-1-P)", NULL, 4, 6},
                    {"(P*x*y+x+1)*(y^2-x^2+P)", NULL, 2, 2},
                    {"(y^2+x+1)*(y^2+x+1+P)", NULL, 2, 2},
                    {"(y^2+x+3)*(y^2-x*y+1)+P*x", NULL, 1, 1},
                    {"(y^2+x*y+1)^2-P*(x^2+y+3)^2", NULL, 1, 2},
                    {"(y^2-x^2)^2-2*(P*x+P)^2", NULL, 1, 2},
                    {"(y^2+x+1)^2-P*x^2", "a^2-P", 2, 2}};
    char product[TEXT_BYTES] = "";
    curvealg_poly *f = NULL, *field = NULL;
    append_primes(product, "100", 12);
    append(product, "*");
    append_primes(product, "4352", 12);
    append(product, "*");
    append_primes(product, "4611686018427387904", 5);
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        curvealg_factorization_options options = over(c, 0, examples[i].field);
        CHECK_OK(c, curvealg_poly_substitute(c, &f, parse(c, examples[i].text), "P", parse(c, product)));
        if (options.field) {
            CHECK_OK(c, curvealg_poly_substitute(c, &field, options.field, "P", parse(c, product)));
            options.field = field;
        }
        CHECK(count_factors(c, f, options) == examples[i].factors);
        check_absolute(c, f, examples[i].absolute_factors);
    }
}

/* Modulo the primes just above 2^62, such coefficients look like small ones. */
static void powers_of_two_are_lifted_whole(curvealg_ctx *c) {
    static const int exponents[] = {62, 64, 128, 256, 1000};
    for (size_t i = 0; i < sizeof exponents / sizeof *exponents; i++) {
        char split[TEXT_BYTES] = "", conjugate[TEXT_BYTES] = "";
        append(split, "(x+2^%d*y+1)*(x-y^2)*(x+y)^2", exponents[i]);
        append(conjugate, "(x^2+2^%d*y+1)^2-2*y^2", exponents[i]);
        CHECK(count_factors(c, parse(c, split), over(c, 0, NULL)) == 4);
        CHECK(count_factors(c, parse(c, conjugate), over(c, 0, "a^2-2")) == 2);
        check_absolute(c, parse(c, conjugate), 2);
    }
}

static bool has_text(curvealg_ctx *c, const curvealg_poly *f, const char *expected) {
    char *text = NULL;
    CHECK_OK(c, curvealg_poly_text(c, &text, f, NULL));
    return strcmp(text, expected) == 0;
}

static void conjugates_go_both_ways(curvealg_ctx *c) {
    const curvealg_poly *f = norm(c, parse(c, "a^3-2"), parse(c, "(a+3)*x^2*y+a^2*y^2+5*x-a"));
    curvealg_factorization_options options = closure(0, 0);
    curvealg_factorization *factors = NULL, *again = NULL;
    curvealg_poly_list *list = NULL;
    curvealg_poly *difference = NULL;
    CHECK_OK(c, curvealg_factorization_compute(c, &factors, f, &options));
    CHECK_OK(c, curvealg_factorization_conjugates(c, &list, factors, 0, 120));
    const curvealg_poly *const *conjugates = curvealg_poly_list_items(list);
    mpq_srcptr tolerance = curvealg_poly_coefficient(parse(c, "1/2^120"), 0);
    CHECK(curvealg_poly_list_count(list) == 3);
    CHECK_OK(c, curvealg_factorization_of_conjugates(c, &again, f, 3, conjugates, tolerance));
    CHECK_OK(c, curvealg_poly_mul(
                    c, &difference, curvealg_factorization_unit(again),
                    norm(c, curvealg_factorization_field(again, 0), curvealg_factorization_at(again, 0))));
    CHECK_OK(c, curvealg_poly_sub(c, &difference, difference, f));
    CHECK(curvealg_poly_terms(difference) == 0);

    const curvealg_poly *near[] = {parse(c, "x + 1.41421*y^2"), parse(c, "2*x - 2.82843*y^2")};
    tolerance = curvealg_poly_coefficient(parse(c, "0.0001"), 0);
    CHECK_OK(c, curvealg_factorization_of_conjugates(c, &again, parse(c, "x^2-2*y^4"), 2, near, tolerance));
    CHECK(has_text(c, curvealg_factorization_field(again, 0), "a^2 - 2"));
    CHECK(curvealg_factorization_of_conjugates(c, &again, parse(c, "x^2-3*y^4"), 2, near, tolerance) ==
          CURVEALG_NO_ANSWER);
    mpq_srcptr wide = curvealg_poly_coefficient(parse(c, "0.5"), 0);
    CHECK(curvealg_factorization_of_conjugates(c, &again, parse(c, "x^2-2*y^4"), 2, near, wide) ==
          CURVEALG_UNDECIDED);
    near[0] = parse(c, "x^2 + I*y^2");
    near[1] = parse(c, "x^2 - I*y^2");
    CHECK(curvealg_factorization_of_conjugates(c, &again, parse(c, "x^4+y^4"), 2, near, tolerance) ==
          CURVEALG_NO_ANSWER);
    CHECK(strstr(curvealg_message(c), "split further") != NULL);
}

static void check_refused(curvealg_ctx *c, const char *text, curvealg_factorization_options options,
                          curvealg_status status, const char *cause) {
    curvealg_factorization *factors = NULL;
    const curvealg_poly *f = parse(c, text);
    CHECK(curvealg_factorization_compute(c, &factors, f, &options) == status && !factors);
    CHECK(strstr(curvealg_message(c), cause) != NULL);
}

static void refusals_name_the_cause(curvealg_ctx *c) {
    check_refused(c, "x^2+1", over(c, 91, NULL), CURVEALG_BAD_INPUT, "not prime");
    check_refused(c, "x^2+1/7", over(c, 7, NULL), CURVEALG_BAD_INPUT, "denominator");
    check_refused(c, "x^2+1", over(c, 0, "a^4+4"), CURVEALG_BAD_INPUT, "reducible over Q");
    check_refused(c, "x^2+1", over(c, 5, "a^2+1"), CURVEALG_BAD_INPUT, "reducible modulo 5");
    check_refused(c, "x^2+1", over(c, 5, "5*a^2+1"), CURVEALG_BAD_INPUT, "constant");
    check_refused(c, "x^2+1", closure(5, 1), CURVEALG_BAD_INPUT, "method");
    check_refused(c, "(a^2-2)*x", over(c, 0, "a^2-2"), CURVEALG_NO_ANSWER, "zero");
    check_refused(c, "a^9999999*x+1", over(c, 0, "a^2-2"), CURVEALG_TOO_LARGE, "pass");
}

static void roots_in_prime_fields(curvealg_ctx *c) {
    curvealg_modular_roots *roots = NULL;
    CHECK_OK(c, curvealg_modular_roots_compute(c, &roots, parse(c, "(x^2+1)*(x+1/2)^2*(x^2-2)"), 13, NULL));
    CHECK(curvealg_modular_roots_count(roots) == 3 && curvealg_modular_roots_at(roots, 0) == 5);
    CHECK(curvealg_modular_roots_at(roots, 1) == 6 && curvealg_modular_roots_multiplicity(roots, 1) == 2);
    CHECK(curvealg_modular_roots_compute(c, &roots, parse(c, "13*x"), 13, NULL) == CURVEALG_NO_ANSWER);
    CHECK(curvealg_modular_roots_compute(c, &roots, parse(c, "x"), 15, NULL) == CURVEALG_BAD_INPUT);
}

int main(void) {
    static const test_case tests[] = {TEST(examples_of_the_thesis),         TEST(known_counts),
                                      TEST(random_products_come_back),      TEST(random_norms_come_back),
                                      TEST(the_first_primes_are_bad),       TEST(conjugates_go_both_ways),
                                      TEST(refusals_name_the_cause),        TEST(roots_in_prime_fields),
                                      TEST(powers_of_two_are_lifted_whole), TEST(narrow_products_come_back),
                                      TEST(large_factors_come_back)};
    return RUN_TESTS(tests);
}
