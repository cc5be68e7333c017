/* Times FLINT's factorization of a polynomial in x and y, modulo the argument unless that is 0. Prints the
 * seconds taken, and the number of distinct factors. Needs Debian's libflint-dev. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/fmpz_mpoly_factor.h>
#include <flint/nmod_mpoly_factor.h>

static const char *names[] = {"x", "y"};

static int report(clock_t start, long count) {
    printf("%f %ld\n", (double)(clock() - start) / CLOCKS_PER_SEC, count);
    return 0;
}

static int over_integers(const char *text) {
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t f;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_ctx_init(ring, 2, ORD_LEX);
    fmpz_mpoly_init(f, ring);
    fmpz_mpoly_factor_init(factors, ring);
    if (fmpz_mpoly_set_str_pretty(f, text, names, ring) != 0)
        return 1;
    clock_t start = clock();
    return fmpz_mpoly_factor(factors, f, ring) ? report(start, factors->num) : 1;
}

static int modulo(const char *text, unsigned long p) {
    nmod_mpoly_ctx_t ring;
    nmod_mpoly_t f;
    nmod_mpoly_factor_t factors;
    nmod_mpoly_ctx_init(ring, 2, ORD_LEX, p);
    nmod_mpoly_init(f, ring);
    nmod_mpoly_factor_init(factors, ring);
    if (nmod_mpoly_set_str_pretty(f, text, names, ring) != 0)
        return 1;
    clock_t start = clock();
    return nmod_mpoly_factor(factors, f, ring) ? report(start, factors->num) : 1;
}

int main(int count, char **arguments) {
    char *line = NULL;
    size_t size = 0;
    if (count != 2 || getline(&line, &size, stdin) < 0)
        return 1;
    line[strcspn(line, "\n")] = '\0';
    unsigned long p = strtoul(arguments[1], NULL, 10);
    return p ? modulo(line, p) : over_integers(line);
}
