"""The geometric genus, and the places over x = 0 with their singular parts."""
from typing import Any, Callable

from cases import Case, Peer, Result
from groups.topology import rational, silhouette
from inputs import Source, product
from machine import Machine
from peers import self_timed


def singular(library: str, order: str, work: str) -> Peer:
    """`work` sets n from the polynomial f."""
    def run(machine: Machine, text: str) -> Result:
        script = (f'LIB "{library}.lib"; ring r = 0, (x, y), {order}; poly f = {text}; int s = timer;\n'
                  f'{work} print(string(timer - s) + "e-3 " + string(n)); quit;\n')
        return self_timed(machine, ["Singular", "-q", "--ticks-per-sec=1000", "--cpus=1"], script)
    return Peer("Singular", run)


def branches(source: Source, *series: tuple[int, str]) -> str:
    """Each (e, y) is the branch on which x = t^e."""
    return source.expand(product(source.resultant(f"t^{e} - x", f"y - ({y})", "t") for e, y in series))


def places(answer: Any) -> int:
    return len(answer["places"])


GENUS = singular("normal", "dp", "int n = genus(ideal(f));")
PLACES = singular("hnoether", "ls", "list h = hnexpansion(f); int n = size(h);")

CURVES: dict[str, Callable[[Source], str]] = {
    "silhouette-12": lambda source: silhouette(source, 4),
    "rational-7": lambda source: rational(source, 7),
    "dense-9": lambda source: source.dense(9, 10),
    "tower": lambda source: source.expand("((y^2 - 2*x^2)^2 - 3*x^6)^2 - 5*x^13"),
    "silhouette-30": lambda source: silhouette(source, 6),
}

GERMS: dict[str, Callable[[Source], str]] = {
    "three-pairs": lambda source: branches(source, (8, "2*(t^12 + t^18 + t^21)")),
    "three-branches": lambda source: branches(source, (8, "t^12 + 3*t^14 - t^15"), (4, "t^6 + 3*t^7"),
                                              (12, "t^18 + t^20 + t^21")),
}

CASES = [
    *(Case(name, make, ["genus"], lambda answer: int(answer["genera"][0]), [GENUS])
      for name, make in CURVES.items()),
    *(Case(name, make, ["puiseux", "--order", "1"], places, [PLACES]) for name, make in GERMS.items()),
]
