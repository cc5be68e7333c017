/* A backend added from outside: the integers a + b i modulo p, a field when p is a prime 3 modulo 4. */
#ifndef TESTS_BACKENDS_GAUSS_H
#define TESTS_BACKENDS_GAUSS_H

#include "curvealg.h"

typedef struct gauss_field {
    long p; /* below 2^15 */
} gauss_field;

typedef struct gauss {
    long a, b;
} gauss;

static inline gauss gauss_make(const gauss_field *k, long a, long b) {
    gauss r = {(a % k->p + k->p) % k->p, (b % k->p + k->p) % k->p};
    return r;
}

static inline gauss gauss_mul(const gauss_field *k, gauss x, gauss y) {
    return gauss_make(k, x.a * y.a - x.b * y.b, x.a * y.b + x.b * y.a);
}

static inline curvealg_truth gauss_div(const gauss_field *k, gauss *r, const gauss *x, const gauss *y) {
    long norm = (y->a * y->a + y->b * y->b) % k->p, inverse = 1;
    while (inverse < k->p && norm * inverse % k->p != 1)
        inverse++;
    *r = gauss_mul(k, *x, gauss_make(k, y->a * inverse, -y->b * inverse));
    return inverse < k->p ? CURVEALG_YES : CURVEALG_NO;
}

#define CURVEALG_BACKEND_VERSION 1
#define CURVEALG_BACKEND_PREFIX gauss
#define CURVEALG_BACKEND_RING gauss_field
#define CURVEALG_BACKEND_ELEMENT gauss
#define CURVEALG_BACKEND_FIELD 1
#define CURVEALG_BACKEND_EXACT 1
#define CURVEALG_BACKEND_CHARACTERISTIC(k) (k)->p
#define CURVEALG_BACKEND_DEGREE(k) 2
#define CURVEALG_BACKEND_SET_SI(k, r, n) (*(r) = gauss_make(k, n, 0))
#define CURVEALG_BACKEND_ADD(k, r, x, y) (*(r) = gauss_make(k, (x)->a + (y)->a, (x)->b + (y)->b))
#define CURVEALG_BACKEND_SUB(k, r, x, y) (*(r) = gauss_make(k, (x)->a - (y)->a, (x)->b - (y)->b))
#define CURVEALG_BACKEND_MUL(k, r, x, y) (*(r) = gauss_mul(k, *(x), *(y)))
#define CURVEALG_BACKEND_DIV gauss_div
#define CURVEALG_BACKEND_IS_ZERO(k, x) ((x)->a || (x)->b ? CURVEALG_NO : CURVEALG_YES)
#include "curvealg_impl.h"

#endif
