"""Seeded polynomials. They are written as expressions, which the command then expands."""
import json
import random
import re
from dataclasses import dataclass
from typing import Iterable, Iterator, Sequence

from machine import Machine

TERM = re.compile(r"[+-]?[^+-]+")


def terms(polynomial: str) -> Iterator[tuple[int, dict[str, int]]]:
    """The coefficient and the exponents of each term of an expanded polynomial over the integers."""
    for term in TERM.findall(polynomial.replace(" ", "")):
        digits = re.match(r"[+-]?(\d*)", term)
        size = int(digits[1]) if digits and digits[1] else 1
        powers = {name: int(power or 1) for name, power in re.findall(r"([a-z]\w*)(?:\^(\d+))?", term)}
        yield -size if term[0] == "-" else size, powers


def written(polynomial: Iterable[tuple[int, dict[str, int]]]) -> str:
    """The inverse of `terms`, in a form that every system reads."""
    text = "".join(f"{coefficient:+}" + "".join(f"*{name}^{power}" for name, power in powers.items() if power)
                   for coefficient, powers in polynomial if coefficient)
    return text.lstrip("+") or "0"


def from_coefficients(coefficients: Iterable[int], variable: str = "x") -> str:
    """The constant term comes first."""
    return written((coefficient, {variable: i}) for i, coefficient in enumerate(coefficients))


def product(factors: Iterable[str]) -> str:
    return "*".join(f"({factor})" for factor in factors)


def derivative(polynomial: str, variable: str) -> str:
    return written((coefficient * powers[variable], {**powers, variable: powers[variable] - 1})
                   for coefficient, powers in terms(polynomial) if variable in powers)


def chebyshev(degree: int, variable: str = "x") -> str:
    previous, current = [0, 1], [1]  # T(-1) = x
    for _ in range(degree):
        doubled = [0] + [2 * coefficient for coefficient in current]
        previous, current = current, [a - b for a, b in zip(doubled, previous + [0, 0])]
    return from_coefficients(current, variable)


def wilkinson(degree: int) -> str:
    return product(f"x - {root}" for root in range(1, degree + 1))


def mignotte(degree: int, scale: int) -> str:
    return f"x^{degree} - 2*({scale}*x - 1)^2"


def exponents(count: int, degree: int) -> Iterator[tuple[int, ...]]:
    """All the ways to give `count` variables a total degree of at most `degree`."""
    if count == 0:
        yield ()
        return
    for first in range(degree + 1):
        yield from ((first, *rest) for rest in exponents(count - 1, degree - first))


@dataclass(frozen=True)
class Source:
    """What a case makes its input from."""
    random: random.Random
    machine: Machine
    tool: str

    def coefficient(self, bits: int) -> int:
        """Of either sign, and not zero."""
        return self.random.randrange(1, 1 << bits) * self.random.choice((-1, 1))

    def dense(self, degree: int, bits: int, variables: Sequence[str] = "xy") -> str:
        return written((self.coefficient(bits), dict(zip(variables, powers)))
                       for powers in exponents(len(variables), degree))

    def univariate(self, degree: int, bits: int, variable: str = "x") -> str:
        return self.dense(degree, bits, [variable])

    def compute(self, arguments: Sequence[str], *polynomials: str) -> str:
        """The command's answer, one polynomial a line, with commas between."""
        run = self.machine.run([self.tool, *arguments, "--json"], ",\n".join(polynomials))
        return ",\n".join(written(terms(polynomial)) for polynomial in json.loads(run.output)["polys"])

    def expand(self, *expressions: str) -> str:
        return self.compute(["expand"], *expressions)

    def resultant(self, f: str, g: str, variable: str) -> str:
        return self.compute(["resultant", "--eliminate", variable], f, g)
