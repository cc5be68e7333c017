"""Absolute factors of curves over Q, named by their degree, their number of conjugates and the method."""
import json
from typing import Any

from cases import Case
from inputs import Source, exponents, from_coefficients, terms, written
from peers import singular

SINGULAR = singular("absfact", "def S = absFactorizeBCG(f); setring S; int n = absolute_factors[4];")


def irreducible_field(source: Source, degree: int) -> str:
    while True:
        field = from_coefficients([source.random.randint(-10, 10) for _ in range(degree)] + [1], "z")
        factors = json.loads(source.machine.run([source.tool, "factor", "--json"], field).output)["factors"]
        if [factor["multiplicity"] for factor in factors] == [1]:
            return field


def conjugates(source: Source, degree: int, count: int) -> str:
    """The norm of a factor that is monic in y, and whose other numbers are at most 10 in size."""
    factor = written((source.random.randint(-10, 10), {"x": i, "y": j, "z": k})
                     for i, j in exponents(2, degree) if j < degree for k in range(count))
    return source.resultant(irreducible_field(source, count), f"{factor}+y^{degree}", "z")


def count_conjugates(answer: Any) -> int:
    return sum(next(terms(factor["field"]))[1]["a"] for factor in answer["factors"])


def norm(degree: int, count: int, method: str = "") -> Case:
    name = f"degree-{degree * count}-factors-{count}" + (f"-{method}" if method else "")
    return Case(name, lambda source: conjugates(source, degree, count),
                ["factor", "--absolute", "--method", method or "fastest"], count_conjugates,
                [] if method else [SINGULAR])


SHAPES = [(6, 5), (10, 5), (50, 2), (20, 5)]

CASES = [*(norm(*shape) for shape in [*SHAPES, (20, 6), (20, 10)]),
         Case("irreducible-100", lambda source: source.dense(100, 40), ["factor", "--absolute"],
              count_conjugates, [SINGULAR]),
         *(norm(*shape, method) for method in ("cheze-lecerf", "fac-knap") for shape in SHAPES)]
