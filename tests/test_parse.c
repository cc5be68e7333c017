/* Reading polynomials: spellings, encodings, refusals and limits. */
#include "check.h"

typedef struct reading {
    const char *text, *variables;
    size_t dimension;
    const char *expected; /* "variables: polynomial; ...", or a part of the message */
} reading;

static curvealg_status parse(curvealg_ctx *c, curvealg_poly_list **list, const reading *r) {
    curvealg_parse_options options = {r->variables, NULL, r->dimension, 0, 0};
    return curvealg_poly_list_parse(c, list, r->text, &options);
}

static bool prints_as(curvealg_ctx *c, const curvealg_poly_list *list, const char *expected) {
    char all[400] = "";
    int length = 0;
    const curvealg_poly *const *polys = curvealg_poly_list_items(list);
    for (size_t i = 0; i < curvealg_poly_variables(polys[0]); i++)
        length += sprintf(all + length, "%s%s", i ? "," : "", curvealg_poly_variable(polys[0], i));
    for (size_t i = 0; i < curvealg_poly_list_count(list); i++) {
        char *text = NULL;
        CHECK_OK(c, curvealg_poly_text(c, &text, polys[i], NULL));
        length += sprintf(all + length, "%s %.100s", i ? ";" : ":", text);
    }
    if (strcmp(all, expected) != 0)
        printf("expected %s\n but got %s\n", expected, all);
    return strcmp(all, expected) == 0;
}

static void check_readings(curvealg_ctx *c, const reading *r, size_t count) {
    for (; count > 0; count--, r++) {
        curvealg_poly_list *list = NULL;
        if (!CHECK(parse(c, &list, r) == CURVEALG_OK && prints_as(c, list, r->expected)))
            printf("  %s: %s\n", r->text, list ? "" : curvealg_message(c));
    }
}

static void check_refusals(curvealg_ctx *c, const reading *r, size_t count, curvealg_status status) {
    for (; count > 0; count--, r++) {
        curvealg_poly_list *list = NULL;
        if (!CHECK(parse(c, &list, r) == status && !list && strstr(curvealg_message(c), r->expected)))
            printf("  %s: %s\n", r->text, list ? "accepted" : curvealg_message(c));
    }
}

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static void one_curve_in_many_spellings(curvealg_ctx *c) {
    static const char *const spellings[] = {
        "-x**2*y/2 + 3*y - 1",
        "-1/2x2y+3y-1",
        "-1//2*x^2*y + 3*y - 1",
        "-1 + 3 y - (x^2 y)/2",
        "f[x_, y_] := 3 y == 1 + 5*^-1 x^2 y (* a cubic *)",
        "f := -1/2*x^2*y+3*y-1:",
        "> f := (x, y) -> -1/2*x^2*y+3*y-1;",
        "\\begin{array}{rl} 3y &= 1 + x^2 y/2 \\end{array}",
        "f(x, y) = -.5x^2y + 3y - 1.",
        "poly f = -1/2x2y+3y-1; // a cubic",
        "%12 = -5.000 E-1*y*x^2 + (3*y - 1)",
        "Out[3]= 3 y - x x y/2 - 1",
        "Eq(3*y, x**2*y/2 + 1)",
        "Poly(-1/2*x**2*y + 3*y - 1, x, y, domain='QQ')",
        "{\\displaystyle 3y-\\tfrac12x^2y=\\frac 2{2}\\,,}",
        "C: 3y = 1 + ½x²y",
        "$-\\frac{1}{2}x^{2}y+3\\,y-1$",
        "\\[ y \\cdot \\left(3 - \\dfrac{x^2}{2}\\right) &= 1 \\]",
        "−𝑥²·𝑦/2\xC2\xA0+ 3𝑦 – 1",
        "-x.^2.*y./2 + 3*y - 1",
        "\"y(3-x*x/2)-1\"",
        "# a cubic in C:\\\n\n-1/2*x^2*y +\r\n  3*y\r\n- 1\r\n",
        "-50\\\n0e-3*x^\\\r\n2*y + 3*y - 1",
        "[-2^-1*x^2*y + --3*y - (x + y)^0]",
        "((x + y)^3 - x^3 - y^3 - 3xy^2)/-6 + 3y - 1",
    };
    for (size_t i = 0; i < COUNT(spellings); i++) {
        reading r = {spellings[i], "x,y", 2, "x,y: -1/2*x^2*y + 3*y - 1"};
        check_readings(c, &r, 1);
        r.variables = NULL;
        check_readings(c, &r, 1);
    }
}

static void lists(curvealg_ctx *c) {
    static const char *const spellings[] = {
        "x - 1, -2*y",
        "x-1,-2*y,\n",
        "x - 1; -2y;",
        "[x - 1, -2*y]",
        "{x == 1, 0 == 2 y}",
        "(x - 1,\n -2*y)",
        "x = 1\n0 = 2y",
        "f1 = x - 1\nf2 = -2y",
        "I = ideal(x - 1, -2*y)",
        "ideal i=x-1,-2y;",
        "_[1]=x-1\n_[2]=-2y",
        "[Eq(x, 1), Eq(0, 2*y)]",
        "x == 1 && y == 3 y",
        "\\begin{cases} x = 1 \\\\ y = 3y \\end{cases}",
        "⟨x − 1, −2y⟩",
    };
    for (size_t i = 0; i < COUNT(spellings); i++) {
        reading r = {spellings[i], NULL, 0, "x,y: x - 1; -2*y"};
        check_readings(c, &r, 1);
    }
}

static void variables(curvealg_ctx *c) {
    static const reading readings[] = {
        {"x2+y2-1", NULL, 2, "x,y: x^2 + y^2 - 1"},
        {"x1^2+x2^2-1", NULL, 2, "x1,x2: x1^2 + x2^2 - 1"},
        {"x10+x2+x1x2", NULL, 0, "x1,x2,x10: x1*x2 + x2 + x10"},
        {"x3+x2-2", NULL, 1, "x: x^3 + x^2 - 2"},
        {"x_1x_{2} + x[1] + x(2) + x₁²", NULL, 0, "x_1,x_2: x_1^2 + x_1*x_2 + x_1 + x_2"},
        {"x_1 + x[2]^2", "x2 x1", 0, "x2,x1: x2^2 + x1"},
        {"xy^2-1", NULL, 0, "x,y: x*y^2 - 1"},
        {"uv-1", NULL, 2, "u,v: u*v - 1"},
        {"px^2+py^2-1", NULL, 2, "px,py: px^2 + py^2 - 1"},
        {"a+b+c,ab+bc,abc-1", NULL, 0, "a,b,c: a + b + c; a*b + b*c; a*b*c - 1"},
        {"mu*x + \\alpha x + 2βx", NULL, 0, "alpha,mu,x,β: alpha*x + mu*x + 2*x*β"},
        {"mass*speed^2 - 2*energy", NULL, 0, "energy,mass,speed: -2*energy + mass*speed^2"},
        {"xy + xy2 + yx", "xy,x,y", 0, "xy,x,y: xy^2 + xy + x*y"},
        {"y^2 = 1", NULL, 2, "x,y: y^2 - 1"},
        {"t^2 = 1", NULL, 2, "t: t^2 - 1"},
        {"y = x^2", NULL, 2, "x,y: -x^2 + y"},
        {"p = x^2 - 2", NULL, 1, "x: x^2 - 2"},
        {"% a line\nline = x", "x,y", 0, "x,y: x"},
        {"f = x", "f,x", 0, "f,x: f - x"},
        {"x-1,2*y", NULL, 0, "x,y: x - 1; 2*y"},
        {"2^3^2 - 1e2 + (-1)^(10^30 + 1)", NULL, 0, ": 411"},
        {"x^(y - y + 2)/(x - x + 2)", NULL, 0, "x,y: 1/2*x^2"},
        {"0123456789012345678901234567890.50 x", NULL, 0, "x: 246913578024691357802469135781/2*x"},
    };
    check_readings(c, readings, COUNT(readings));
}

static void errors_name_cause_and_place(curvealg_ctx *c) {
    static const reading refusals[] = {
        {" # nothing\n", NULL, 0, "the input is empty"},
        {"x^2+\n", NULL, 0, "line 1, column 5: expected a number"},
        {"x +\r\n ((x+y)", NULL, 0, "line 2, column 2: this bracket is never closed"},
        {"x² − \\frac{1}{2} ? y", NULL, 0, "line 1, column 18: '?'"},
        {"1\\\n2 + )", NULL, 0, "line 2, column 5"},
        {"x + y)", NULL, 0, "closes no bracket"},
        {"(x + y]", NULL, 0, "does not match"},
        {"2(x, y)", NULL, 0, "found ','"},
        {"[x, y]^2", NULL, 0, "after a list"},
        {"[x, y", NULL, 0, "never closed"},
        {"x,, y", NULL, 0, "found ','"},
        {"x^(1/2)", NULL, 0, "not a fraction"},
        {"2^x", NULL, 0, "not a variable"},
        {"x^-1", NULL, 0, "negative power"},
        {"1/(x + 1)", NULL, 0, "division by a variable"},
        {"x/(y - y)", NULL, 0, "division by zero"},
        {"y - sin(x)", NULL, 0, "the function 'sin'"},
        {"y - Sqrt[2]", "x,y", 0, "the function 'Sqrt'"},
        {"sin(s)", "s,i,n", 0, "the function 'sin'"},
        {"x - Pi", NULL, 0, "not a rational number"},
        {"x - π", NULL, 0, "U+03C0"},
        {"x <= 1", NULL, 0, "inequality"},
        {"x + \\ldots", NULL, 0, "'\\ldots'"},
        {"x + z", "x,y", 0, "'z' is not among the variables (x, y)"},
        {"x12", "x1,x2", 0, "'x12' is not among"},
        {"f := x; f^2", NULL, 0, "names a formula"},
        {"Poly(x + 1, x, modulus=7)", NULL, 0, "the function 'Poly'"},
        {"x (* y", NULL, 0, "comment"},
        {"x^2&#8722;1", NULL, 0, "column 4: this is an HTML entity"},
        {"x&sup2; &minus; 1", NULL, 0, "HTML entity"},
    };
    check_refusals(c, refusals, COUNT(refusals), CURVEALG_SYNTAX);
}

static void ambiguity_is_refused(curvealg_ctx *c) {
    static const reading refusals[] = {
        {"0,5*x^2+y", NULL, 0, "comma between digits"},
        {"x^2 + 1,5*y", NULL, 0, "comma between digits"},
        {"x-1,000", NULL, 0, "comma between digits"},
        {"x - 1 000", NULL, 0, "operator is missing"},
        {"x - 1.000.000", NULL, 0, "operator is missing"},
        {"(x+1)2", NULL, 0, "operator is missing"},
        {"0.(3)x", NULL, 0, "may repeat"},
        {"x/2y", NULL, 0, "denominator"},
        {"2\\frac{1}{2}x", NULL, 0, "a sum or a product"},
        {"x = y = 1", NULL, 0, "second '='"},
        {"x2+x3", NULL, 2, "'x2' is ambiguous"},
        {"x^2+y2-1", NULL, 2, "'y2' is ambiguous"},
        {"x2^3", "x", 0, "another exponent"},
        {"2ax+by", NULL, 0, "'ax' is ambiguous"},
        {"3e2+e", NULL, 0, "'3e2' is ambiguous"},
        {"y(x) = x^2", NULL, 0, "ambiguous"},
        {"q = p^2", NULL, 0, "for a definition"},
        {"h = 5t - t^2", NULL, 2, "for a definition"},
        {"f(x) = x^2", NULL, 2, "for a definition"},
        {"exp(x) = y", "x,y", 0, "function 'exp'"},
        {"erf(x) = y", "x,y", 0, "erf"},
        {"y - 2*erf(x)", NULL, 0, "looks like a function"},
        {"1 + x + O(x^2)", NULL, 0, "looks like a function"},
        {"x+y\n-x*y\ny-1", NULL, 0, "line 2, column 1: this line may continue"},
        {"x, 3 x\ny", NULL, 0, "a comma is missing"},
    };
    check_refusals(c, refusals, COUNT(refusals), CURVEALG_SYNTAX);
}

static void sizes_are_predicted(curvealg_ctx *c) {
    static const reading refusals[] = {
        {"x^4294967296", NULL, 0, "degree"},      {"x18446744073709551617y", NULL, 0, "degree"},
        {"(x^5000+1)^5000", NULL, 0, "degree"},   {"x^9999999*x^2", NULL, 0, "degree"},
        {"(x+y+1)^100000", NULL, 0, "terms"},     {"(x+1)^1000000", NULL, 0, "1 GB"},
        {"x-9^9^9^9", NULL, 0, "a number would"}, {"1e-99999999999999999999", NULL, 0, "a number would"},
    };
    check_refusals(c, refusals, COUNT(refusals), CURVEALG_TOO_LARGE);

    enum { LIMIT = 10000 };
    static char nested[2 * LIMIT + 4];
    curvealg_poly *f = NULL;
    memset(nested, '(', LIMIT + 1);
    nested[LIMIT + 1] = 'x';
    memset(nested + LIMIT + 2, ')', LIMIT);
    CHECK(curvealg_poly_parse(c, &f, nested, NULL) == CURVEALG_TOO_LARGE);
    CHECK(curvealg_poly_parse(c, &f, nested + 1, NULL) == CURVEALG_OK && curvealg_poly_degree(f, "x") == 1);
}

static int count_down(void *polls) {
    return --*(long *)polls < 0;
}

/* A text of `count` pieces. The format gets i and i + 1, for i from 1. */
static char *repeated(const char *format, int count) {
    char *text = (char *)calloc((size_t)count, strlen(format) + 20), *end = text;
    for (int i = 1; i <= count; i++)
        end += sprintf(end, format, i, i + 1);
    return text;
}

/* Work is measured in polls: building any of these up to its limit would take many thousands. */
static void check_refused_soon(const char *text, curvealg_status status) {
    long polls = 400;
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    options.user = &polls;
    options.cancel = count_down;
    curvealg_ctx *c = curvealg_ctx_new(&options);
    curvealg_poly_list *list = NULL;
    if (!CHECK(curvealg_poly_list_parse(c, &list, text, NULL) == status))
        printf("  %.60s: %s\n", text, curvealg_message(c));
    curvealg_ctx_free(c);
}

static void a_whole_text_is_refused_before_long_work(curvealg_ctx *unused) {
    static const char *const texts[] = {"(x+y+1)^2000 (x+y+2)^3000", "(x+y+1)^1500 + x^(10^9)",
                                        "((x+y+1)^1500 + 1)^4", "3^(10^8) * 3^(10^8)"};
    static const struct {
        const char *format;
        int count;
    } series[] = {{"(x%d+%d)", 60},           {"(x%d+%d)", 24},         {"(x%d-x%d)", 60},
                  {"(x-%d%d)", 30000},        {"+1e7000000x^%d", 2000}, {"(x+y+%d)^900 z^%d+1,", 40},
                  {"+(x+y+%d)^500 z^%d", 100}};
    char vandermonde[1000], *end = vandermonde;
    (void)unused;
    for (size_t i = 0; i < COUNT(texts); i++)
        check_refused_soon(texts[i], CURVEALG_TOO_LARGE);
    for (size_t i = 0; i < COUNT(series); i++) {
        char *text = repeated(series[i].format, series[i].count);
        check_refused_soon(text, CURVEALG_TOO_LARGE);
        free(text);
    }
    for (int i = 1; i <= 12; i++)
        for (int j = i + 1; j <= 12; j++)
            end += sprintf(end, "(x%d-x%d)", i, j);
    check_refused_soon(vandermonde, CURVEALG_TOO_LARGE);
    check_refused_soon("(x+y+1)^1500 + (x", CURVEALG_SYNTAX);
}

/* Each is too large for a first pass, and far smaller than its bounds. */
static void forecasts_spare_what_fits(curvealg_ctx *c) {
    static const reading readings[] = {
        {"x^((x+1)^9000 - (x+1)^9000 + 2)", NULL, 0, "x: x^2"},
        {"1e20000/10^19999 + 0e99999999999 + 2.5e-4000000 (x - x)", NULL, 0, "x: 10"},
        {"((x+1)^9000)^0 + 0 (x+1)^9000 + y", NULL, 0, "x,y: y + 1"},
        {"(x+1)(x+2)(x+3)(x+4)(x+5) - ((x+1)(x+2)(x+3))(x+4)(x+5) + ((x-1)(x+2)(x+1))^2/4", NULL, 0,
         "x: 1/4*x^6 + x^5 + 1/2*x^4 - 2*x^3 - 7/4*x^2 + x + 1"},
    };
    check_readings(c, readings, COUNT(readings));
    curvealg_poly *f = NULL, *value = NULL;
    char *thin = repeated("(%d x*y*z + %d u*v*w)", 450), *roots = repeated("(x - %d)", 1500);
    CHECK(curvealg_poly_parse(c, &f, thin, NULL) == CURVEALG_OK && curvealg_poly_terms(f) == 451);
    CHECK(curvealg_poly_parse(c, &f, roots, NULL) == CURVEALG_OK && curvealg_poly_terms(f) == 1501);
    CHECK(mpq_cmp_si(curvealg_poly_coefficient(f, 1), -1500 * 1501 / 2, 1) == 0);
    CHECK_OK(c, curvealg_poly_parse(c, &value, "777", NULL));
    CHECK(curvealg_poly_substitute(c, &value, f, "x", value) == CURVEALG_OK &&
          curvealg_poly_terms(value) == 0);
    free(thin);
    free(roots);
}

static void encodings(curvealg_ctx *c) {
    static const struct {
        const char *bytes;
        size_t length;
    } texts[] = {{"\xEF\xBB\xBFx\xC2\xB2-1", 8},
                 {"x\xB2\x96\x31", 4},
                 {"\xFF\xFEx\0\xB2\0\x12\x22\x31\0", 10},
                 {"\xFE\xFF\xD8\x35\xDC\x65\0\xB2\0-\0\x31", 12},
                 {"x\0\xB2\0-\0\x31\0", 8},
                 {"\xFF\xFE\0\0x\0\0\0\xB2\0\0\0-\0\0\0\x31\0\0\0", 20}};
    for (size_t i = 0; i < COUNT(texts); i++) {
        curvealg_parse_options options = {NULL, NULL, 0, texts[i].length, 0};
        curvealg_poly_list *list = NULL;
        CHECK_OK(c, curvealg_poly_list_parse(c, &list, texts[i].bytes, &options));
        CHECK(prints_as(c, list, "x: x^2 - 1"));
    }
    curvealg_poly_list *list = NULL;
    CHECK_OK(c, curvealg_poly_list_parse_mpsolve(c, &list, "\xEF\xBB\xBF! caf\xC3\xA9\ndri 0 1 2 3"));
    CHECK(prints_as(c, list, "x: 3*x + 2"));
    CHECK(curvealg_poly_list_parse_mpsolve(c, &list, "\x80\x80") == CURVEALG_SYNTAX);
    char *text = NULL;
    CHECK(curvealg_decode(c, &text, "x+1\0+y", 6) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_decode(c, &text, "\xFF\xFEx\0y", 5) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_decode(c, &text, "\xFF\xFE\x35\xD8x\0", 6) == CURVEALG_BAD_INPUT && !text);
}

static void constants_and_moduli(curvealg_ctx *c) {
    curvealg_poly_list *list = NULL;
    curvealg_parse_options options = {NULL, "I", 1, 0, 0};
    CHECK_OK(c, curvealg_poly_list_parse(c, &list, "z2+2Iz", &options));
    CHECK(prints_as(c, list, "z,I: z^2 + 2*z*I"));
    CHECK_OK(c, curvealg_poly_list_parse(c, &list, "z2+2", &options));
    CHECK(prints_as(c, list, "z: z^2 + 2"));
    options.modulus = 7;
    CHECK_OK(c, curvealg_poly_list_parse(c, &list, "(x - 1)^(7^6) + x/2", &options));
    CHECK(prints_as(c, list, "x: x^117649 + 4*x + 6"));
    CHECK_OK(c, curvealg_poly_list_parse(
                    c, &list, "(x/2 + y + 3)^66 - ((x/2 + y + 3)^6)^6 ((x/2 + y + 3)^6)^5", &options));
    CHECK(prints_as(c, list, "x,y: 0"));
    CHECK(curvealg_poly_list_parse(c, &list, "((x + 1)^7 - x^7 - 1)/7", &options) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_poly_list_parse(c, &list, "x/14", &options) == CURVEALG_BAD_INPUT);
    CHECK(curvealg_poly_list_parse(c, &list, "x^((x + 8)^1 - x)", &options) == CURVEALG_SYNTAX);
    options.modulus = 10007; /* the integers would be too large, so it reduces on the way */
    CHECK_OK(c, curvealg_poly_list_parse(c, &list, "(x + 1)^10006 (x + 1)", &options));
    CHECK(prints_as(c, list, "x: x^10007 + 1"));
    options.modulus = 15;
    CHECK(curvealg_poly_list_parse(c, &list, "x", &options) == CURVEALG_BAD_INPUT);
}

/* Whatever is read from a jumble of tokens is printed in a form that reads back the same. */
static void printing_round_trips(curvealg_ctx *c) {
    static const char *const tokens[] = {
        "x", "y",  "x",  "2", "3",  "0.5", "+",  "-",     "+",       "*",  "/", "^",
        "(", ")",  " ",  ",", "=",  "\n",  "²",  "\\\n",  "\\frac{", "}{", "}", "[",
        "]", "f=", ":=", "_", "e1", "#",   "\\", "Eq(x,", "\xE2",    ";"};
    uint64_t state = 1;
    long accepted = 0;
    for (long turn = 0; turn < 30000; turn++) {
        char text[100], *first = NULL, *second = NULL;
        int length = 0;
        for (long i = 0; i <= turn % 9; i++) {
            state = state * UINT64_C(6364136223846793005) + 1442695040888963407U;
            length += sprintf(text + length, "%s", tokens[(state >> 33) % (turn % 2 ? COUNT(tokens) : 14)]);
        }
        curvealg_parse_options options = {turn % 3 ? "x,y" : NULL, NULL, 2, 0, 0};
        curvealg_ctx_options limits;
        memset(&limits, 0, sizeof limits);
        limits.max_bits = limits.max_degree = 1000;
        curvealg_ctx *small = curvealg_ctx_new(&limits);
        curvealg_poly *f = NULL;
        if (curvealg_poly_parse(small, &f, text, &options) == CURVEALG_OK && options.variables) {
            CHECK_OK(small, curvealg_poly_text(small, &first, f, NULL));
            CHECK_OK(c, curvealg_poly_parse(c, &f, first, &options));
            CHECK_OK(c, curvealg_poly_text(c, &second, f, NULL));
            accepted += CHECK(strcmp(first, second) == 0);
        }
        curvealg_ctx_free(small);
    }
    CHECK(accepted > 1000);
}

int main(void) {
    static const test_case tests[] = {TEST(one_curve_in_many_spellings),
                                      TEST(lists),
                                      TEST(variables),
                                      TEST(errors_name_cause_and_place),
                                      TEST(ambiguity_is_refused),
                                      TEST(sizes_are_predicted),
                                      TEST(a_whole_text_is_refused_before_long_work),
                                      TEST(forecasts_spare_what_fits),
                                      TEST(encodings),
                                      TEST(constants_and_moduli),
                                      TEST(printing_round_trips)};
    return RUN_TESTS(tests);
}
