/* Random systems, and Buchberger's algorithm as plainly as it can be written, for the tests of bases. The
 * variables are x, y and z. Everything is left to the context to free. Include check.h first. */
#ifndef TESTS_IDEALS_H
#define TESTS_IDEALS_H

enum { VARS = 3, MAX_POLYS = 200, MAX_TERMS = 64 };

typedef struct poly_set {
    const curvealg_poly *polys[MAX_POLYS];
    size_t count;
} poly_set;

/* A field and an order. */
typedef struct setting {
    curvealg_ctx *c;
    uint64_t modulus;
    curvealg_order order;
    size_t eliminate; /* 0 or 1 */
} setting;

static uint64_t random_state = 1;

static inline long random_below(long bound) {
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (long)((random_state >> 33) % (uint64_t)bound);
}

static inline poly_set parse_set(curvealg_ctx *c, const char *text, const char *variables) {
    curvealg_parse_options options = {variables, NULL, 0, 0, 0};
    curvealg_poly_list *list = NULL;
    poly_set set = {{NULL}, 0};
    CHECK_OK(c, curvealg_poly_list_parse(c, &list, text, &options));
    for (; set.count < curvealg_poly_list_count(list); set.count++)
        set.polys[set.count] = curvealg_poly_list_items(list)[set.count];
    return set;
}

static inline const curvealg_poly *parse(curvealg_ctx *c, const char *text) {
    return parse_set(c, text, "x,y,z").polys[0];
}

static inline bool same_poly(curvealg_ctx *c, const curvealg_poly *f, const curvealg_poly *g) {
    curvealg_poly *difference = NULL;
    CHECK_OK(c, curvealg_poly_sub(c, &difference, f, g));
    return curvealg_poly_terms(difference) == 0;
}

/* Each monomial of a degree in [low, high] is present with a chance of `percent`. */
static inline const curvealg_poly *random_poly(curvealg_ctx *c, uint32_t low, uint32_t high, long percent,
                                               long size) {
    long coefficients[MAX_TERMS];
    uint32_t exponents[MAX_TERMS * VARS];
    size_t count = 0;
    for (uint32_t code = 0; code < 125; code++) {
        uint32_t powers[VARS] = {code % 5, code / 5 % 5, code / 25},
                 degree = powers[0] + powers[1] + powers[2];
        if (degree < low || degree > high || random_below(100) >= percent)
            continue;
        memcpy(exponents + count * VARS, powers, sizeof powers);
        coefficients[count++] = (1 + random_below(size)) * (random_below(2) ? 1 : -1);
    }
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_poly_from_long(c, &f, "x,y,z", count, coefficients, exponents));
    return f;
}

/* The coefficient of a monomial, or NULL. */
static inline mpq_srcptr coefficient_of(const curvealg_poly *f, const uint32_t *exponents) {
    for (size_t i = 0; i < curvealg_poly_terms(f); i++)
        if (memcmp(curvealg_poly_exponents(f, i), exponents, VARS * sizeof *exponents) == 0)
            return curvealg_poly_coefficient(f, i);
    return NULL;
}

static inline bool divides(const uint32_t *a, const uint32_t *b) {
    return a[0] <= b[0] && a[1] <= b[1] && a[2] <= b[2];
}

static inline bool precedes(setting s, const uint32_t *a, const uint32_t *b) {
    for (size_t v = 0; v < (s.order == CURVEALG_ORDER_LEX ? (size_t)VARS : s.eliminate); v++)
        if (a[v] != b[v])
            return a[v] < b[v];
    if (a[0] + a[1] + a[2] != b[0] + b[1] + b[2])
        return a[0] + a[1] + a[2] < b[0] + b[1] + b[2];
    return a[2] != b[2] ? a[2] > b[2] : a[1] > b[1];
}

static inline const uint32_t *lead_of(setting s, const curvealg_poly *f) {
    const uint32_t *lead = curvealg_poly_exponents(f, 0);
    for (size_t i = 1; i < curvealg_poly_terms(f); i++)
        lead = precedes(s, lead, curvealg_poly_exponents(f, i)) ? curvealg_poly_exponents(f, i) : lead;
    return lead;
}

/* f with its coefficients in the field. */
static inline const curvealg_poly *in_field(setting s, const curvealg_poly *f) {
    curvealg_parse_options options = {"x,y,z", NULL, 0, 0, s.modulus};
    curvealg_poly *image = NULL;
    char *text = NULL;
    if (!s.modulus)
        return f;
    CHECK_OK(s.c, curvealg_poly_text(s.c, &text, f, NULL));
    CHECK_OK(s.c, curvealg_poly_parse(s.c, &image, text, &options));
    return image;
}

/* The multiple of g whose leading term is `scale` times the monomial; a scale of NULL is 1. */
static inline const curvealg_poly *multiple(setting s, const curvealg_poly *g, const uint32_t *monomial,
                                            mpq_srcptr scale) {
    const uint32_t *lead = lead_of(s, g);
    uint32_t shift[VARS] = {monomial[0] - lead[0], monomial[1] - lead[1], monomial[2] - lead[2]};
    curvealg_poly *term = NULL, *product = NULL;
    mpq_t factor;
    mpq_init(factor);
    mpq_inv(factor, coefficient_of(g, lead));
    if (scale)
        mpq_mul(factor, factor, scale);
    CHECK_OK(s.c, curvealg_poly_from_mpq(s.c, &term, "x,y,z", 1, factor, shift));
    CHECK_OK(s.c, curvealg_poly_mul(s.c, &product, g, term));
    mpq_clear(factor);
    return product;
}

static inline const curvealg_poly *minus(setting s, const curvealg_poly *f, const curvealg_poly *g) {
    curvealg_poly *difference = NULL;
    CHECK_OK(s.c, curvealg_poly_sub(s.c, &difference, f, g));
    return in_field(s, difference);
}

/* The remainder by the set's polynomials, but for the one at `skipped`. */
static inline const curvealg_poly *naive_remainder(setting s, const curvealg_poly *f, const poly_set *set,
                                                   size_t skipped) {
    for (f = in_field(s, f);;) {
        const uint32_t *greatest = NULL;
        const curvealg_poly *divisor = NULL;
        for (size_t j = 0; j < set->count; j++) {
            const uint32_t *lead = lead_of(s, set->polys[j]);
            for (size_t i = 0; j != skipped && i < curvealg_poly_terms(f); i++) {
                const uint32_t *monomial = curvealg_poly_exponents(f, i);
                if (divides(lead, monomial) && (!greatest || precedes(s, greatest, monomial))) {
                    greatest = monomial;
                    divisor = set->polys[j];
                }
            }
        }
        if (!divisor)
            return f;
        f = minus(s, f, multiple(s, divisor, greatest, coefficient_of(f, greatest)));
    }
}

/* Reduces each polynomial by the others until nothing changes, and makes them monic. */
static inline void naive_interreduce(setting s, poly_set *set) {
    for (size_t i = 0; i < set->count;) {
        const curvealg_poly *r = naive_remainder(s, set->polys[i], set, i);
        bool zero = curvealg_poly_terms(r) == 0, changed = !same_poly(s.c, r, set->polys[i]);
        set->polys[i] = zero ? set->polys[--set->count] : in_field(s, multiple(s, r, lead_of(s, r), NULL));
        i = changed ? 0 : i + 1;
    }
}

/* The first S-polynomial that leaves a remainder, or NULL. */
static inline const curvealg_poly *naive_obstacle(setting s, const poly_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        for (size_t j = 0; j < i; j++) {
            const uint32_t *a = lead_of(s, set->polys[i]), *b = lead_of(s, set->polys[j]);
            uint32_t lcm[VARS];
            for (int v = 0; v < VARS; v++)
                lcm[v] = a[v] > b[v] ? a[v] : b[v];
            const curvealg_poly *r =
                minus(s, multiple(s, set->polys[i], lcm, NULL), multiple(s, set->polys[j], lcm, NULL));
            r = naive_remainder(s, r, set, MAX_POLYS);
            if (curvealg_poly_terms(r) > 0)
                return r;
        }
    }
    return NULL;
}

static inline poly_set naive_basis(setting s, const poly_set *generators) {
    poly_set set = {{NULL}, 0};
    for (size_t i = 0; i < generators->count; i++)
        if (curvealg_poly_terms(in_field(s, generators->polys[i])) > 0)
            set.polys[set.count++] = in_field(s, generators->polys[i]);
    for (;;) {
        naive_interreduce(s, &set);
        const curvealg_poly *obstacle = naive_obstacle(s, &set);
        if (!obstacle)
            return set;
        set.polys[set.count++] = obstacle;
    }
}

static inline curvealg_basis *basis_of(setting s, const poly_set *set, curvealg_groebner_method method,
                                       int probable) {
    curvealg_basis_options options = {NULL, s.modulus, s.order, s.eliminate, 0, method, probable};
    curvealg_basis *basis = NULL;
    CHECK_OK(s.c, curvealg_basis_compute(s.c, &basis, set->count, set->polys, &options));
    return basis;
}

static inline const curvealg_poly *member_of(curvealg_ctx *c, const curvealg_basis *basis, size_t index) {
    curvealg_poly *f = NULL;
    CHECK_OK(c, curvealg_basis_poly(c, &f, basis, index));
    return f;
}

/* Whether the basis is the set, in any order. */
static inline bool basis_is(curvealg_ctx *c, const curvealg_basis *basis, const poly_set *set) {
    size_t matches = 0;
    for (size_t i = 0; i < curvealg_basis_count(basis); i++)
        for (size_t j = 0; j < set->count; j++)
            matches += same_poly(c, member_of(c, basis, i), set->polys[j]);
    return matches == set->count && matches == curvealg_basis_count(basis);
}

#endif
