/* Polynomials over a ring of your own: here Q(sqrt d). See docs/backends.md. It prints:
 *
 *     x^0: 1 + 0 sqrt 2
 *     x^1: 0 + -1 sqrt 2
 *     x^2: 1 + 0 sqrt 2
 */
#define CURVEALG_STATIC
#define CURVEALG_IMPLEMENTATION
#include <stdio.h>

#include "curvealg.h"

typedef struct surd_field {
    long d; /* not a square */
} surd_field;

/* a + b sqrt d. */
typedef struct surd {
    mpq_t a, b;
} surd;

static void surd_set_si(surd *r, long a, long b) {
    mpq_set_si(r->a, a, 1);
    mpq_set_si(r->b, b, 1);
}

/* r = x (y.a + sign y.b sqrt d), with r neither. */
static void surd_mul(const surd_field *field, surd *r, const surd *x, const surd *y, int sign) {
    mpq_t term;
    mpq_init(term);
    mpq_set_si(term, sign * field->d, 1);
    mpq_mul(term, term, x->b);
    mpq_mul(term, term, y->b);
    mpq_mul(r->a, x->a, y->a);
    mpq_add(r->a, r->a, term);
    mpq_mul(term, x->a, y->b);
    mpq_mul(r->b, x->b, y->a);
    (sign > 0 ? mpq_add : mpq_sub)(r->b, r->b, term);
    mpq_clear(term);
}

/* Multiplies above and below by the conjugate of y. */
static curvealg_truth surd_div(const surd_field *field, surd *r, const surd *x, const surd *y) {
    surd norm;
    mpq_inits(norm.a, norm.b, NULL);
    surd_mul(field, &norm, y, y, -1);
    surd_mul(field, r, x, y, -1);
    mpq_div(r->a, r->a, norm.a);
    mpq_div(r->b, r->b, norm.a);
    mpq_clears(norm.a, norm.b, NULL);
    return CURVEALG_YES;
}

#define CURVEALG_BACKEND_VERSION 1
#define CURVEALG_BACKEND_PREFIX surd
#define CURVEALG_BACKEND_RING surd_field
#define CURVEALG_BACKEND_ELEMENT surd
#define CURVEALG_BACKEND_FIELD 1
#define CURVEALG_BACKEND_EXACT 1
#define CURVEALG_BACKEND_CHARACTERISTIC(field) 0
#define CURVEALG_BACKEND_INIT(field, x) (mpq_init((x)->a), mpq_init((x)->b))
#define CURVEALG_BACKEND_CLEAR(x) (mpq_clear((x)->a), mpq_clear((x)->b))
#define CURVEALG_BACKEND_SET(field, r, x) (mpq_set((r)->a, (x)->a), mpq_set((r)->b, (x)->b))
#define CURVEALG_BACKEND_SET_SI(field, r, n) surd_set_si(r, n, 0)
#define CURVEALG_BACKEND_ADD(field, r, x, y)                                                                 \
    (mpq_add((r)->a, (x)->a, (y)->a), mpq_add((r)->b, (x)->b, (y)->b))
#define CURVEALG_BACKEND_SUB(field, r, x, y)                                                                 \
    (mpq_sub((r)->a, (x)->a, (y)->a), mpq_sub((r)->b, (x)->b, (y)->b))
#define CURVEALG_BACKEND_MUL(field, r, x, y) surd_mul(field, r, x, y, 1)
#define CURVEALG_BACKEND_DIV surd_div
#define CURVEALG_BACKEND_IS_ZERO(field, x) (mpq_sgn((x)->a) || mpq_sgn((x)->b) ? CURVEALG_NO : CURVEALG_YES)
#include "curvealg_impl.h"

/* Prints gcd(x^4 + 1, x^3 - x + sqrt 2), which is x^2 - sqrt 2 x + 1. Uses five elements of `t`. */
static curvealg_status print_common_factor(curvealg_ctx *ctx, surd *t) {
    static const surd_field field = {2};
    static const long terms[2][5][2] = {{{1, 0}, {0, 0}, {0, 0}, {0, 0}, {1, 0}},
                                        {{0, 1}, {-1, 0}, {0, 0}, {1, 0}, {0, 0}}};
    surd_poly *pair[2] = {NULL, NULL}, *gcd = NULL;
    curvealg_status status = CURVEALG_OK;
    for (int i = 0; i < 2 && !status; i++) {
        for (int j = 0; j < 5; j++)
            surd_set_si(t + j, terms[i][j][0], terms[i][j][1]);
        status = surd_poly_from_coefficients(ctx, pair + i, &field, 5, t);
    }
    if (!status)
        status = surd_poly_gcd(ctx, &gcd, pair[0], pair[1]);
    for (size_t i = 0; i < surd_poly_length(gcd) && !status; i++) {
        status = surd_poly_coefficient(ctx, t, gcd, i);
        gmp_printf("x^%zu: %Qd + %Qd sqrt 2\n", i, t->a, t->b);
    }
    return status;
}

int main(void) {
    curvealg_ctx *ctx = curvealg_ctx_new(NULL);
    surd t[5];
    for (int i = 0; i < 5; i++)
        mpq_inits(t[i].a, t[i].b, NULL);
    curvealg_status status = print_common_factor(ctx, t);
    if (status)
        fprintf(stderr, "%s\n", curvealg_message(ctx));
    for (int i = 0; i < 5; i++)
        mpq_clears(t[i].a, t[i].b, NULL);
    curvealg_ctx_free(ctx);
    return status != CURVEALG_OK;
}
