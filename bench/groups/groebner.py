"""Reduced bases in grevlex, modulo 1073741827 or over the rationals, and real solutions. Giac and msolve
run in their probabilistic modes, and so does the command. The rows named "proved" show what the proof
adds. The row "matrix-f5" forces that method, and katsura-12 is a proven basis modulo 2^31 - 1."""
import re
from typing import Any, Callable, Sequence

from cases import Case, Peer, Result
from inputs import Source
from machine import Machine
from peers import giac

PRIME = 1073741827


def unknowns(count: int) -> list[str]:
    return [f"x{i}" for i in range(count)]


def katsura(n: int) -> list[str]:
    """n + 1 unknowns, and 2^n solutions."""
    def u(i: int) -> str:
        return f"x{abs(i)}" if abs(i) <= n else "0"
    span = range(-n, n + 1)
    return ["+".join(map(u, span)) + "-1",
            *("+".join(f"{u(i)}*{u(m - i)}" for i in span) + f"-{u(m)}" for m in range(n))]


def cyclic(n: int) -> list[str]:
    x = unknowns(n)
    sums = ["+".join("*".join(x[(i + j) % n] for j in range(k)) for i in range(n)) for k in range(1, n)]
    return [*sums, "*".join(x) + "-1"]


def eco(n: int) -> list[str]:
    x = unknowns(n)
    rows = ["+".join([x[k - 1], *(f"{x[i]}*{x[i + k]}" for i in range(n - k - 1))]) for k in range(1, n)]
    return [*(f"({row})*{x[-1]}-{k}" for k, row in enumerate(rows, 1)), "+".join(x[:-1]) + "+1"]


def variables(text: str) -> str:
    return ",".join(sorted(set(re.findall(r"x\d+", text)), key=lambda name: int(name[1:])))


def giac_basis(modulus: int) -> Peer:
    def run(machine: Machine, text: str) -> Result:
        return giac(f"gbasis(f,[{variables(text)}],revlex)", "size(r)", modulus).run(machine, text)
    return Peer("Giac", run)


def msolve(modulus: int, task: Sequence[str], count: Callable[[str], int]) -> Peer:
    """With its faster linear algebra for the field."""
    def run(machine: Machine, text: str) -> Result:
        name = machine.write("input.ms", f"{variables(text)}\n{modulus}\n{text}")
        done = machine.run(["msolve", "-t", "1", "-l", "44" if modulus else "2", *task, "-f", name])
        return Result(done.seconds, done.megabytes, count(done.output))
    return Peer("msolve", run)


def basis_length(output: str) -> int:
    return int(re.findall(r"length of basis:\s*(\d+)", output)[0])


def members(answer: Any) -> int:
    return len(answer["polys"])


def bases(name: str, system: Callable[[Source], Sequence[str]], modulus: int) -> list[Case]:
    def make(source: Source) -> str:
        return source.expand(*system(source))
    command = ["groebner", *(["--mod", str(modulus)] if modulus else [])]
    peers = [giac_basis(modulus), msolve(modulus, ["-g", "2"], basis_length)]
    return [Case(name, make, [*command, "--probable"], members, peers),
            Case(f"{name}-proved", make, command, members, [])]


def solutions(name: str, system: Callable[[Source], Sequence[str]]) -> list[Case]:
    def make(source: Source) -> str:
        return source.expand(*system(source))
    peer = msolve(0, ["-p", "53"], lambda output: len(re.findall(r"\[\[[^\[]", output)))
    return [Case(f"solve-{name}", make, ["solve", "--probable"], lambda answer: len(answer["real"]), [peer]),
            Case(f"solve-{name}-proved", make, ["solve"], lambda answer: len(answer["real"]), [])]


CASES = [
    *bases("katsura-10", lambda source: katsura(10), PRIME),
    Case("katsura-10-matrix-f5", lambda source: source.expand(*katsura(10)),
         ["groebner", "--mod", str(PRIME), "--method", "f5"], members, []),
    Case("katsura-12", lambda source: source.expand(*katsura(12)),
         ["groebner", "--mod", str(2**31 - 1)], members, []),
    *bases("cyclic-8", lambda source: cyclic(8), PRIME),
    *bases("eco-12", lambda source: eco(12), PRIME),
    *bases("quadrics-11", lambda source: [source.dense(2, 15, unknowns(11)) for _ in range(11)], PRIME),
    *bases("katsura-9-rational", lambda source: katsura(9), 0),
    *bases("cyclic-7-rational", lambda source: cyclic(7), 0),
    *solutions("katsura-9", lambda source: katsura(9)),
    *solutions("two-curves-20", lambda source: [source.dense(20, 10, unknowns(2)) for _ in range(2)]),
]
