/* Times FLINT's resultant in y of two polynomials in x and y, which it reads one a line. Prints the seconds
 * taken, and the number of terms. Needs Debian's libflint-dev. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/fmpz_mpoly.h>

static void read_polynomial(fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring) {
    const char *names[] = {"x", "y"};
    char *line = NULL;
    size_t size = 0;
    if (getline(&line, &size, stdin) < 0)
        exit(1);
    line[strcspn(line, ",\n")] = '\0';
    fmpz_mpoly_init(f, ring);
    if (fmpz_mpoly_set_str_pretty(f, line, names, ring) != 0)
        exit(1);
    free(line);
}

int main(void) {
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t f, g;
    fmpz_mpoly_ctx_init(ring, 2, ORD_LEX);
    read_polynomial(f, ring);
    read_polynomial(g, ring);
    clock_t start = clock();
    if (!fmpz_mpoly_resultant(f, f, g, 1, ring))
        return 1;
    printf("%f %ld\n", (double)(clock() - start) / CLOCKS_PER_SEC, (long)fmpz_mpoly_length(f, ring));
    return 0;
}
