/* Times CGAL's analysis of curves. Reads one curve a line, as "i j c" for each term c x^i y^j. Prints the
 * seconds taken, and the number of arcs on the far left, both summed over the curves. Needs Debian's
 * libcgal-dev and libmpfi-dev. */
#define CGAL_USE_MPFI
#include <CGAL/GMP_arithmetic_kernel.h>

#include <CGAL/Algebraic_kernel_d_2.h>

#include <ctime>
#include <iostream>
#include <sstream>

using Integer = CGAL::Gmpz; /* faster here than CORE::BigInt */
using Kernel = CGAL::Algebraic_kernel_d_2<Integer>;

static Kernel::Polynomial_2 read_polynomial(const std::string &line) {
    std::vector<std::pair<CGAL::Exponent_vector, Integer>> terms;
    std::istringstream words(line);
    int i = 0, j = 0;
    for (std::string coefficient; words >> i >> j >> coefficient;)
        terms.emplace_back(CGAL::Exponent_vector(i, j), Integer(coefficient));
    return CGAL::Polynomial_traits_d<Kernel::Polynomial_2>::Construct_polynomial()(terms.begin(),
                                                                                   terms.end());
}

static int analyze(const Kernel &kernel, const Kernel::Polynomial_2 &f) {
    auto curve = kernel.construct_curve_2_object()(f);
    int events = curve.number_of_status_lines_with_event();
    for (int i = 0; i < events; i++) /* the analysis is lazy */
        curve.status_line_at_event(i);
    for (int i = 0; i <= events; i++)
        curve.status_line_of_interval(i);
    return curve.status_line_of_interval(0).number_of_events();
}

int main() {
    Kernel kernel;
    std::vector<Kernel::Polynomial_2> curves;
    for (std::string line; std::getline(std::cin, line);)
        curves.push_back(read_polynomial(line));
    std::clock_t start = std::clock();
    int arcs = 0;
    for (const auto &f : curves)
        arcs += analyze(kernel, f);
    std::cout << double(std::clock() - start) / CLOCKS_PER_SEC << " " << arcs << "\n";
}
