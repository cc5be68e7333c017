"""Matrices of random p-adic integers. A name gives the size, then the prime and the digits of each entry.

Only curvealg gives each result its best precision.
"""
from cases import Case, Peer, Result
from inputs import Source
from machine import Machine
from peers import run_pari


def case(operation: str, size: int, p: int, digits: int, count: str) -> Case:
    """`count` is PARI's expression for the job on the matrix f."""
    def make(source: Source) -> str:
        return str([[source.random.randrange(p**digits) for _ in range(size)] for _ in range(size)])

    def run(machine: Machine, text: str) -> Result:
        setup = f"f = {text.strip()}; f = matrix(#f, #f, i, j, f[i][j] + O({p}^{digits}))"
        return run_pari(machine, setup, count)

    return Case(f"{operation}-{size}-mod-{p}^{digits}", make,
                ["matrix", operation, "--padic", str(p), "--precision", str(digits)],
                lambda answer: len(answer["values"]), [Peer("PARI", run)])


CASES = [case("det", 200, 2, 200, "#[matdet(f)]"),
         case("inverse", 150, 3, 100, "(#(f^-1))^2"),
         case("charpoly", 100, 7, 50, "#Vec(charpoly(f))")]
