/* Times Arb on the complex roots of a squarefree polynomial in x, to the digits of the first argument. Prints
 * the seconds taken, and the number of roots. Needs Debian's libflint-arb-dev. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <arb_fmpz_poly.h>

/* The input is a list of exponents, each followed by its coefficient. */
int main(int count, char **arguments) {
    fmpz_poly_t f;
    fmpz_t coefficient;
    fmpz_poly_init(f);
    fmpz_init(coefficient);
    for (long exponent = 0; scanf("%ld", &exponent) == 1 && fmpz_read(coefficient);)
        fmpz_poly_set_coeff_fmpz(f, exponent, coefficient);
    long degree = fmpz_poly_degree(f);
    if (count != 2 || degree < 1)
        return 1;
    clock_t start = clock();
    arb_fmpz_poly_complex_roots(_acb_vec_init(degree), f, 0, strtol(arguments[1], NULL, 10) * 10 / 3);
    printf("%f %ld\n", (double)(clock() - start) / CLOCKS_PER_SEC, degree);
    return 0;
}
