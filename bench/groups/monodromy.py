"""The monodromy of a curve over the x line. The count is of its branch points."""
from cases import Case, Peer, Result
from inputs import Source
from machine import Machine
from peers import self_timed

SCRIPT = """
import sys, time
from sage.all import QQ
from sage.schemes.riemann_surfaces.riemann_surface import RiemannSurface
f = QQ['x,y'](sys.stdin.read().strip())
start = time.process_time()
group = RiemannSurface(f).monodromy_group()
print(time.process_time() - start, sum(not p.is_one() for p in group))
"""


def run_sage(machine: Machine, text: str) -> Result:
    return self_timed(machine, ["sage", "-python", "-c", SCRIPT], text)


SAGE = [Peer("Sage", run_sage)]


def formula(name: str, text: str, peers: list[Peer]) -> Case:
    return Case(name, lambda source: source.expand(text), ["monodromy"],
                lambda answer: len(answer["branch_points"]), peers)


def dense(degree: int, peers: list[Peer]) -> Case:
    def make(source: Source) -> str:
        return source.dense(degree, 6)
    return Case(f"dense-{degree}", make, ["monodromy"], lambda answer: len(answer["branch_points"]), peers)


CASES = [formula("poteaux-4", "(y^3 - x)*((y - 1)^2 - x)*(y - 2 - x^2) + x^2*y^5", SAGE),
         formula("close-points", "y^3 - 3*y - 2 - x^10 + 2*(10*x - 1)^2", SAGE),
         formula("close-sheets", "(y^2 - x)*((y - x^10)^2 - x)*(1000*x - 1 + 1000*y) + 1000*x^40", []),
         formula("deep-cluster", "10^300*y^2 - (x^2 - 1)*(10^300*(x - 1) - 1)*(x - 3)", []),
         dense(4, SAGE), dense(5, SAGE), dense(10, []), dense(20, [])]
