/* The adaptive method: theory gives the precision of the result, so the steps may run on padded numbers.
 * Step-by-step tracking is shown beside it.  cc padic_adaptive.c -lmpfr -lgmp -lm */
#include "padic_example.h"

/* u(n + 4) = (u(n + 1) u(n + 3) + u(n + 2)^2) / u(n). Each term is a Laurent polynomial over Z in the first
 * four (Fomin and Zelevinsky), so units known modulo p^N determine it modulo p^N. The adaptive run follows
 * the one exact seed at the centre: it pads that, and pads it more until the tracked error is below p^N. */
static curvealg_padic *somos_term(const curvealg_padic *seed, int n) {
    curvealg_padic *u[4] = {entry(seed, 0), entry(seed, 1), entry(seed, 2), entry(seed, 3)};
    for (int i = 0; i + 4 <= n; i++) {
        curvealg_padic *outer = apply(u[(i + 1) % 4], '*', u[(i + 3) % 4]);
        curvealg_padic *inner = apply(u[(i + 2) % 4], '*', u[(i + 2) % 4]);
        u[i % 4] = apply(apply(outer, '+', inner), '/', u[i % 4]);
    }
    return u[n % 4];
}

static void somos(long precision, int n) {
    curvealg_padic *seed = parse("[1, 1, 1, -6]", 5, precision), *term = somos_term(seed, n);
    show("Somos-4, step by step", term);
    for (long padded = 2 * precision; curvealg_padic_precision(term, 0) < precision; padded *= 2)
        term = somos_term(with_precision(seed, padded), n);
    show("Somos-4, adaptive", with_precision(term, precision));
}

/* A(n) = n (n - 1) ... (n - k + 1), from A(n + 1) = A(n) (n + 1) / (n + 1 - k). Only the last k factors
 * remain, so A(n) has as many digits as the poorest of them: the others may be padded, since they cancel. */
static void arrangements(long precision, long k, long last) {
    long fewest = precision;
    curvealg_padic *plain = parse("1", 2, CURVEALG_PADIC_EXACT), *padded = plain;
    for (long n = 1; n <= last; n++) {
        curvealg_padic *factor = number(n, 2, precision);
        plain = apply(plain, '*', factor);
        padded = apply(padded, '*', with_precision(factor, 2 * precision));
        if (n > k) {
            plain = apply(plain, '/', number(n - k, 2, precision));
            padded = apply(padded, '/', number(n - k, 2, 2 * precision));
        }
        long digits = precision - curvealg_padic_valuation(factor, 0);
        fewest = n > last - k && digits < fewest ? digits : fewest;
    }
    show("Arrangements, step by step", plain);
    show("Arrangements, adaptive", with_precision(padded, curvealg_padic_valuation(padded, 0) + fewest));
}

int main(void) {
    ctx = curvealg_ctx_new(NULL);
    somos(20, 40);
    arrangements(12, 3, 19);
    curvealg_ctx_free(ctx);
    return 0;
}
