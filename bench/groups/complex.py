"""All complex roots, to 15 digits unless the name says otherwise; the last row is the splitting-circle method
alone. A name holds the polynomial's degree. MPSolve's time is that of its whole process."""
from typing import Callable, Sequence

from cases import Case, Peer, Result
from inputs import Source, chebyshev, mignotte, terms, wilkinson
from machine import Machine
from peers import driver


def rows(text: str) -> str:
    """An exponent and its coefficient on each line."""
    return "".join(f"{powers.get('x', 0)} {coefficient}\n" for coefficient, powers in terms(text))


def mpsolve(digits: int) -> Peer:
    def run(machine: Machine, text: str) -> Result:
        degree = max(powers.get("x", 0) for _, powers in terms(text))
        header = f"Degree={degree};\nMonomial;\nInteger;\nReal;\nSparse;\n\n"
        name = machine.write("input.pol", header + rows(text))
        done = machine.run(["mpsolve", "-as", "-Ga", f"-o{digits}", "-j1", name])
        return Result(done.seconds, done.megabytes, done.output.count("("))
    return Peer("MPSolve", run)


def peers(digits: int) -> list[Peer]:
    flags = ["-I/usr/include/flint", "-lflint-arb", "-lflint"]
    return [mpsolve(digits), driver("Arb", "arb_roots.c", flags, [str(digits)], rows)]


def mandelbrot(steps: int) -> str:
    return f"x*({mandelbrot(steps - 1)})^2 + 1" if steps else "1"


def case(name: str, make: Callable[[Source], str], arguments: Sequence[str], rivals: Sequence[Peer]) -> Case:
    return Case(name, make, arguments, lambda answer: len(answer["roots"]), rivals)


POLYNOMIALS: dict[str, Callable[[Source], str]] = {
    "random-2000": lambda source: source.univariate(2000, 32),
    "mandelbrot-1023": lambda source: source.expand(mandelbrot(10)),
    "wilkinson-320": lambda source: source.expand(wilkinson(320)),
    "chebyshev-400": lambda source: chebyshev(400),
    "mignotte-200": lambda source: source.expand(mignotte(200, 2**20 - 1)),
}

CASES = [
    *(case(name, make, ["roots"], peers(15)) for name, make in POLYNOMIALS.items()),
    case("random-100-to-10000-digits", lambda source: source.univariate(100, 32),
         ["roots", "--digits", "10000"], peers(10000)),
    case("random-20000", lambda source: source.univariate(20000, 32), ["roots"], []),
    case("splitting-500-to-5000-bits", lambda source: source.univariate(500, 32),
         ["factor", "--approximate", "--splitting-only", "--bits", "5000"], []),
]
