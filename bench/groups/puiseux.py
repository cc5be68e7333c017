"""Singular parts of Poteaux's G_n, exact and to 10 proven digits, and long series modulo a prime."""
from functools import partial
from math import factorial
from typing import Iterator

from cases import Case
from groups.genus import places
from inputs import Source, product

PRIME = "1073741827"
KINDS: dict[str, list[str]] = {"exact": [], "numeric": ["--numeric", "--digits", "10"]}


def poteaux_factors(n: int) -> Iterator[str]:
    """G_n = (y^c - x (x^c + (c - 1) x - 1 / c!) / (c^3)!) G_(n // 2), with c = n - n // 2 and G_1 = 1."""
    while n > 1:
        c = n - n // 2
        scale = product(map(str, range(1, c**3 + 1)))
        yield f"{factorial(c)}*{scale}*y^{c} - x*({factorial(c)}*(x^{c} + {c - 1}*x) - 1)"
        n //= 2


def poteaux(n: int, source: Source) -> str:
    """It is left as a product, which is far shorter than its expansion."""
    return product(poteaux_factors(n))


def ramified(source: Source) -> str:
    """One place, with e = 10."""
    return source.expand(f"y^10 - x - x*y*({source.dense(8, 20)})")


CASES = [
    *(Case(f"G{n}-{kind}", partial(poteaux, n), ["puiseux", "--order", "0", *options], places, [])
      for n in range(8, 33, 4) for kind, options in KINDS.items()),
    *(Case(f"terms-{terms}", ramified, ["puiseux", "--mod", PRIME, "--order", str(terms // 10)], places, [])
      for terms in (100, 1000, 10000)),
]
