"""The work that each vector kernel does in a cycle, on data in the cache, for each instruction set. The limit
is that of the widest set, from a loop on registers alone: of Montgomery products; of multiplications of
32-bit words, each with an addition; or of floating-point products and sums, unfused as the kernels' are. For
bytes it is a loop that rewrites the first cache. A chain of dependent additions gives the length of a
cycle."""
from compare import Bench
from machine import BENCH, Absent, Failed
from tables import Section, figure

SETS = ["portable", "AVX2", "AVX-512"]


def measure(bench: Bench, section: Section, wanted: str) -> None:
    (bench.machine.folder / "kernels").unlink(missing_ok=True)  # it holds the library, which may have changed
    try:
        program = bench.machine.compile(BENCH / "kernels" / "kernels.c", "-lmpfr", "-lgmp", "-lm")
        lines = [line.split("\t") for line in bench.machine.run([program]).output.splitlines()]
    except (Absent, Failed) as error:
        section.write(f"`bench/kernels/kernels.c` did not build or run: {error!r}")
        section.sound = False
        return
    section.head(["kernel", "unit"], [*SETS[:len(lines[0]) - 3], "limit", "of the limit", "over portable"])
    for name, unit, *numbers in (line for line in lines if wanted in line[0]):
        *rates, limit = map(float, numbers)
        section.row([name, unit, *map(figure, [*rates, limit]), f"{rates[-1] / limit:.0%}",
                     f"{rates[-1] / rates[0]:.1f}"])
