"""Small inputs through the API, on one context, in microseconds of CPU time each: the mean over 200 random
inputs with `double` coefficients. Ours covers building the polynomial, its real roots or its topology,
reading every coordinate as a double, and freeing. CGAL's covers only the analysis of the same curves."""
from cases import Result
from compare import Bench, attempt
from machine import BENCH, Absent, Failed
from peers import driver
from tables import Section, figure

CGAL = driver("CGAL", "cgal_topology.cpp", ["-lmpfi"])


def beside_cgal(bench: Bench, section: Section, curves: str, ours: float, arcs: int) -> list[str]:
    outcome = attempt(CGAL.name, lambda: CGAL.run(bench.machine, curves))
    if not isinstance(outcome, Result):
        return [outcome, ""]
    theirs = 1e6 * outcome.seconds / len(curves.splitlines())
    section.sound &= outcome.count == arcs
    return [figure(theirs), figure(theirs / ours) if outcome.count == arcs else "the counts differ"]


def measure(bench: Bench, section: Section, wanted: str) -> None:
    (bench.machine.folder / "small").unlink(missing_ok=True)  # it holds the library, which may have changed
    try:
        program = bench.machine.compile(BENCH / "small.c", "-lmpfr", "-lgmp", "-lm")
        lines = [line.split() for line in bench.machine.run([program]).output.splitlines()]
    except (Absent, Failed) as error:
        section.write(f"`bench/small.c` did not build or run: {error!r}")
        section.sound = False
        return
    section.head(["input"], ["curvealg, µs", "CGAL, µs", "CGAL over ours"])
    for name, ours, count in (line for line in lines if wanted in line[0]):
        peer = ["", ""]
        if name.endswith("curve"):
            curves = bench.machine.run([program, name, "list"]).output
            peer = beside_cgal(bench, section, curves, float(ours), int(count))
        section.row([name, figure(float(ours)), *peer])
