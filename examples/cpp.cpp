/* From C++: the context in a unique_ptr, statuses as exceptions, and numbers from gmpxx.h. It prints:
 *
 *     inside, on the curve, outside
 *     the polynomial is zero, so it defines the whole plane and not a curve
 */
#include <gmpxx.h>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>

#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

class Curve {
  public:
    explicit Curve(const std::string &equation) {
        curvealg_poly *f = nullptr;
        check(curvealg_poly_parse(ctx.get(), &f, equation.c_str(), nullptr));
        check(curvealg_topology_compute(ctx.get(), &shape, f, nullptr));
    }

    std::string locate(const mpq_class &x, const mpq_class &y) {
        size_t component = 0, face = 0;
        check(curvealg_topology_locate(ctx.get(), &component, &face, shape, x.get_mpq_t(), y.get_mpq_t()));
        if (face == CURVEALG_NONE)
            return "on the curve";
        return curvealg_topology_face(shape, face)->bounded ? "inside" : "outside";
    }

  private:
    void check(curvealg_status status) const {
        if (status != CURVEALG_OK)
            throw std::runtime_error(curvealg_message(ctx.get()));
    }

    std::unique_ptr<curvealg_ctx, void (*)(curvealg_ctx *)> ctx{curvealg_ctx_new(nullptr), curvealg_ctx_free};
    curvealg_topology *shape = nullptr; /* freed with the context */
};

int main() {
    try {
        Curve circle("x^2 + y^2 = 1");
        const mpq_class x(3, 5), y(4, 5), hair("1/1000000000000000000000000000000");
        std::cout << circle.locate(x, y - hair) << ", " << circle.locate(x, y) << ", "
                  << circle.locate(x, y + hair) << '\n';
        Curve plane("x = x");
    } catch (const std::exception &error) {
        std::cout << error.what() << '\n';
    }
}
