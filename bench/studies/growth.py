"""How one thread's time and the peak memory grow, on random dense input, with the degree or size d and with
the bits b of a coefficient. A figure e means that they grow as the e-th power. A size rises until a run takes
0.3 s, and e is fitted to the last four, less the cost of starting. It is good to about a fifth. Memory that
grew by under 3 MB has no figure.

Beside each figure is the exponent that the method should have. It leaves out logarithms, and takes a product
of long numbers as b^1.5, which is what GMP gives at these sizes. A lower figure means that smaller terms
still count."""
from dataclasses import dataclass
from math import log
from statistics import linear_regression
from typing import Callable, Sequence

from compare import Bench
from groups.absolute import conjugates
from groups.groebner import PRIME
from inputs import Source, product
from machine import Failed, Run, TooSlow
from tables import Section

LONG_ENOUGH = 0.3  # seconds
GROWTH_PER_STEP = 2.2  # of the time, if the exponent is as expected
POINTS = 4
LEAST_MEGABYTES = 3


@dataclass(frozen=True)
class Series:
    name: str
    axis: str
    make: Callable[[Source, int], str]
    arguments: str  # a {} stands for the size
    first: int
    time: float  # the expected exponents
    memory: float
    reason: str


def pair(source: Source, degree: int, bits: int) -> str:
    return f"{source.dense(degree, bits)},\n{source.dense(degree, bits)}"


def square(source: Source, degree: int, bits: int) -> str:
    """Even powers and positive coefficients leave no real root, so that nearly all the work is a gcd."""
    def positive() -> str:
        return "+".join(f"{abs(source.coefficient(bits))}*x^{i}" for i in range(0, degree + 1, 2))
    return f"({positive()})^2*({positive()})"


def two_factors(source: Source, degree: int, bits: int, variables: str) -> str:
    return source.expand(product(source.dense(degree, bits, variables) for _ in range(2)))


def matrix(source: Source, size: int, digits: int) -> str:
    return str([[source.random.randrange(7**digits) for _ in range(size)] for _ in range(size)])


SERIES = [
    Series("resultant", "d", lambda s, d: pair(s, d, 32), "resultant", 24, 5, 3,
           "d b primes, d² points, d² a point"),
    Series("resultant", "b", lambda s, b: pair(s, 6, b), "resultant", 2000, 1.5, 1, "product trees"),
    Series("gcd", "d", lambda s, d: square(s, d, 32), "roots --real", 1000, 1, 1, "half-gcd modulo primes"),
    Series("gcd", "b", lambda s, b: square(s, 20, b), "roots --real", 4000, 1.5, 1, "product trees"),
    Series("real roots", "d", lambda s, d: s.univariate(d, 32), "roots --real", 2000, 1, 1,
           "short models on log d intervals"),
    Series("real roots", "b", lambda s, b: s.univariate(100, b), "roots --real", 8000, 1.5, 1,
           "reading, and the content"),
    Series("complex roots", "d", lambda s, d: s.univariate(d, 32), "roots", 1000, 2, 1, "d² a round"),
    Series("complex roots", "b", lambda s, b: s.univariate(300, b), "roots", 4000, 1.5, 1,
           "reading, and the content"),
    Series("complex roots", "digits", lambda s, _: s.univariate(40, 32), "roots --digits {}", 3000, 1.5, 1,
           "Newton's iteration"),
    Series("topology", "d", lambda s, d: s.dense(d, 10), "topology", 30, 5, 3, "the resultant"),
    Series("topology", "b", lambda s, b: s.dense(6, b), "topology", 2000, 1.5, 1, "the resultant"),
    Series("intersection", "d", lambda s, d: pair(s, d, 10), "intersect", 30, 5, 3, "the resultant"),
    Series("intersection", "b", lambda s, b: pair(s, 6, b), "intersect", 2000, 1.5, 1, "the resultant"),
    Series("plot", "d", lambda s, d: s.dense(d, 10), "plot", 20, 5, 3, "two topologies; d² a slab"),
    Series("plot", "b", lambda s, b: s.dense(6, b), "plot", 2000, 1.5, 1, "two topologies"),
    Series("factor in x", "d", lambda s, d: two_factors(s, d, 32, "x"), "factor", 150, 2, 1.5,
           "factors modulo a prime; lifting"),
    Series("factor in x", "b", lambda s, b: two_factors(s, 20, b, "x"), "factor", 2000, 1.5, 1, "lifting"),
    Series("factor in x, y", "d", lambda s, d: two_factors(s, d, 16, "xy"), "factor", 30, 3, 2,
           "lifting a fibre to order d"),
    Series("absolute factors", "d", lambda s, d: conjugates(s, d, 3), "factor --absolute", 16, 3, 2,
           "lifting a fibre to order d"),
    Series("genus", "d", lambda s, d: s.dense(d, 10), "genus", 24, 5, 3, "the resultant"),
    Series("monodromy", "d", lambda s, d: s.dense(d, 6), "monodromy", 9, 5, 3,
           "d² loops, d³ for the steps of each"),
    Series("monodromy", "b", lambda s, b: s.dense(5, b), "monodromy", 4000, 1.5, 1, "the resultant"),
    Series("basis of two curves", "d", lambda s, d: pair(s, d, 15), f"groebner --mod {PRIME}", 40, 4, 4,
           "d rows reduced, by d² rows"),
    Series("p-adic det", "d", lambda s, d: matrix(s, d, 50), "matrix det --padic 7 --precision 50", 100, 3, 2,
           "elimination"),
    Series("p-adic det", "digits", lambda s, n: matrix(s, 20, n), "matrix det --padic 7 --precision {}", 1000,
           1.5, 1, "elimination"),
    Series("p-adic charpoly", "d", lambda s, d: matrix(s, d, 50), "matrix charpoly --padic 7 --precision 50",
           60, 3, 2, "Hessenberg form"),
    Series("p-adic ode", "order", lambda s, _: "1 + t + t^2, (1 + y)^2",
           "ode --padic 1000003 --precision 8 --order {}", 2000, 1, 1, "Newton's iteration"),
]


def run(bench: Bench, arguments: str, text: str) -> Run:
    return bench.machine.run([bench.tool, *arguments.split(), "--json", "--threads", "1"], text)


def climb(bench: Bench, series: Series) -> dict[int, Run]:
    """The last runs, by size."""
    runs: dict[int, Run] = {}
    size, seconds = series.first, 0.0
    while len(runs) < POINTS or seconds < LONG_ENOUGH:
        runs[size] = run(bench, series.arguments.format(size), series.make(bench.source(series.name), size))
        seconds = runs[size].seconds
        size = max(round(size * GROWTH_PER_STEP**(1 / series.time)), size + 1)
    return dict(list(runs.items())[-POINTS:])


def exponent(sizes: Sequence[int], values: Sequence[float]) -> str:
    if min(values) <= 0:
        return ""
    return f"{linear_regression([log(size) for size in sizes], [log(value) for value in values]).slope:.1f}"


def measure(bench: Bench, section: Section, wanted: str) -> None:
    idle = min((run(bench, "expand", "x") for _ in range(5)), key=lambda done: done.seconds)
    section.head(["job", "in", "sizes"], ["time", "method", "memory", "method"], ["the method's main cost"])
    for series in (series for series in SERIES if wanted in series.name):
        try:
            runs = climb(bench, series)
        except (Failed, TooSlow) as error:
            section.row([series.name, series.axis, "", "", "", "", "", f"{error!r:.100}"])
            section.sound = False
            continue
        sizes = list(runs)
        megabytes = [done.megabytes - idle.megabytes for done in runs.values()]
        grew = megabytes[-1] - megabytes[0] >= LEAST_MEGABYTES
        section.row([series.name, series.axis, f"{sizes[0]} to {sizes[-1]}",
                     exponent(sizes, [done.seconds - idle.seconds for done in runs.values()]),
                     f"{series.time:g}", exponent(sizes, megabytes) if grew else "", f"{series.memory:g}",
                     series.reason])
