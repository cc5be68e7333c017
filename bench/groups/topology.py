"""The topology of a real plane curve. A name ends in the curve's degree."""
from typing import Callable

from cases import Case
from inputs import Source, chebyshev, derivative, product, terms
from peers import driver


def silhouette(source: Source, degree: int) -> str:
    """The outline of a surface, which has cusps and nodes."""
    surface = source.dense(degree, 4, "xyz")
    return source.resultant(surface, derivative(surface, "z"), "z")


def rational(source: Source, degree: int) -> str:
    """A parametrized curve has as many singular points as its degree allows."""
    p, q, r = (source.univariate(degree, 4, "t") for _ in range(3))
    return source.resultant(f"x*({r}) - ({p})", f"y*({r}) - ({q})", "t")


def with_translate(source: Source, degree: int) -> str:
    """Critical points come in pairs on one fibre."""
    curve = source.dense(degree, 6)
    return source.expand(product([curve, curve.replace("y", "(y + 1)")]))


def circles(source: Source, count: int) -> str:
    return source.expand(product(f"(x {source.coefficient(4):+})^2 + (y {source.coefficient(4):+})^2"
                                 f" - {source.random.randrange(20, 220)}" for _ in range(count)))


def sum_of_squares(source: Source, degree: int) -> str:
    """Only isolated points."""
    return source.expand(f"({source.dense(degree, 6)})^2 + ({source.dense(degree, 6)})^2")


def on_one_line(curve: str) -> str:
    return " ".join(f"{powers.get('x', 0)} {powers.get('y', 0)} {c}" for c, powers in terms(curve)) + "\n"


CGAL = driver("CGAL", "cgal_topology.cpp", ["-lmpfi"], translate=on_one_line)

CURVES: dict[str, Callable[[Source], str]] = {
    "dense-14": lambda source: source.dense(14, 10),
    "dense-20": lambda source: source.dense(20, 10),
    "long-coefficients-9": lambda source: source.dense(9, 512),
    "silhouette-20": lambda source: silhouette(source, 5),
    "rational-12": lambda source: rational(source, 12),
    "translate-16": lambda source: with_translate(source, 8),
    "circles-16": lambda source: circles(source, 8),
    "squares-14": lambda source: sum_of_squares(source, 7),
    "chebyshev-10": lambda source: source.expand(f"({chebyshev(9)}) + ({chebyshev(10, 'y')})"),
    "dense-50": lambda source: source.dense(50, 10),
}

# The count is of the arcs on the far left.
CASES = [Case(name, make, ["topology"], lambda answer: int(answer["arcs"][0]), [CGAL])
         for name, make in CURVES.items()]
