"""All real roots, to 15 digits. A name ends in the polynomial's degree."""
from math import comb, factorial
from typing import Callable

from cases import Case
from inputs import Source, chebyshev, from_coefficients, mignotte, wilkinson
from peers import pari


def laguerre(n: int) -> str:
    """Times n!, which clears the denominators."""
    return from_coefficients((-1)**k * comb(n, k) * (factorial(n) // factorial(k)) for k in range(n + 1))


POLYNOMIALS: dict[str, Callable[[Source], str]] = {
    "random-4000": lambda source: source.univariate(4000, 32),
    "chebyshev-800": lambda source: chebyshev(800),
    "wilkinson-500": lambda source: source.expand(wilkinson(500)),
    "laguerre-600": lambda source: laguerre(600),
    "mignotte-129": lambda source: source.expand(mignotte(129, 2**32 - 1)),
    "resultant-900": lambda source: source.resultant(source.dense(30, 32), source.dense(30, 32), "y"),
}

CASES = [Case(name, make, ["roots", "--real"], lambda answer: len(answer["roots"]),
              [pari("#polrootsreal(f[1])")]) for name, make in POLYNOMIALS.items()]
