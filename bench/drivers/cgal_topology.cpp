/* Times CGAL's analysis of a curve. Reads one term a line, "i j c" for c x^i y^j. Prints the seconds taken,
 * and the number of arcs on the far left. Needs Debian's libcgal-dev and libmpfi-dev. */
#define CGAL_USE_MPFI
#include <CGAL/GMP_arithmetic_kernel.h>

#include <CGAL/Algebraic_kernel_d_2.h>

#include <ctime>
#include <iostream>

using Integer = CGAL::Gmpz; /* faster here than CORE::BigInt */
using Kernel = CGAL::Algebraic_kernel_d_2<Integer>;

static Kernel::Polynomial_2 read_polynomial() {
    std::vector<std::pair<CGAL::Exponent_vector, Integer>> terms;
    int i = 0, j = 0;
    for (std::string coefficient; std::cin >> i >> j >> coefficient;)
        terms.emplace_back(CGAL::Exponent_vector(i, j), Integer(coefficient));
    return CGAL::Polynomial_traits_d<Kernel::Polynomial_2>::Construct_polynomial()(terms.begin(),
                                                                                   terms.end());
}

int main() {
    Kernel kernel;
    auto f = read_polynomial();
    std::clock_t start = std::clock();
    auto curve = kernel.construct_curve_2_object()(f);
    int events = curve.number_of_status_lines_with_event();
    for (int i = 0; i < events; i++) /* the analysis is lazy */
        curve.status_line_at_event(i);
    for (int i = 0; i <= events; i++)
        curve.status_line_of_interval(i);
    std::cout << double(std::clock() - start) / CLOCKS_PER_SEC << " "
              << curve.status_line_of_interval(0).number_of_events() << "\n";
}
