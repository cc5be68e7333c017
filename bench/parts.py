"""Measures what each part of the library costs to compile, and the size of its code."""
import argparse
import re
import resource
import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple, Sequence

ROOT = Path(__file__).resolve().parent.parent
SWITCHES = re.findall(r"CURVEALG_NO_(\w+)  +(?:leaves out|only)", (ROOT / "curvealg.h").read_text())

# The parts that another cannot be built without. Each is measured on top of these, and SIMD on top of all.
NEEDS = {"FACTOR": ["COMPLEX"], "PUISEUX": ["COMPLEX", "FACTOR"], "MONODROMY": ["COMPLEX"]}

RUNS = 3  # A row is a difference of two times, which the noise of a single run can swamp.

TABLE = re.compile(r"^\| part \| seconds .*?^Measured with .*?$", re.M | re.S)


class Cost(NamedTuple):
    seconds: float
    kilobytes: float


def child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(compiler: Sequence[str], kept: Sequence[str]) -> Cost:
    """Compiles the core and the given parts."""
    flags = ["-DCURVEALG_IMPLEMENTATION"] + [f"-DCURVEALG_NO_{name}" for name in SWITCHES if name not in kept]
    with tempfile.TemporaryDirectory() as folder:
        unit = f"{folder}/unit.o"
        start = child_seconds()
        subprocess.run([*compiler, *flags, "-xc", "-c", "curvealg.h", "-o", unit], cwd=ROOT, check=True)
        seconds = child_seconds() - start
        text, data = subprocess.check_output(["size", unit], text=True).splitlines()[1].split()[:2]
    return Cost(seconds, (int(text) + int(data)) / 1000)


def machine(compiler: Sequence[str]) -> str:
    version = subprocess.check_output([compiler[0], "--version"], text=True).splitlines()[0]
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    return f"Measured with {version} at `{' '.join(compiler[1:])}`" + (f", on {model[1]}." if model else ".")


def table(compiler: Sequence[str]) -> str:
    costs: dict[frozenset[str], Cost] = {}

    def cost(kept: Sequence[str]) -> Cost:
        if frozenset(kept) not in costs:
            costs[frozenset(kept)] = min(measure(compiler, kept) for _ in range(RUNS))
        return costs[frozenset(kept)]

    def row(name: str, total: Cost, needs: str = "") -> str:
        return f"| {name} | {total.seconds:.1f} | {total.kilobytes:.0f} | {needs} |"

    rows = ["| part | seconds | kB of code | needs |", "|---|---:|---:|---|", row("the core", cost([]))]
    for name in SWITCHES:
        needs = NEEDS.get(name, [])
        others = [other for other in SWITCHES if other != name] if name == "SIMD" else needs
        before, after = cost(others), cost([*others, name])
        added = Cost(after.seconds - before.seconds, after.kilobytes - before.kilobytes)
        rows.append(row(f"`{name}` adds", added, ", ".join(f"`{other}`" for other in needs)))
    return "\n".join([*rows, row("**everything**", cost(SWITCHES)), "", machine(compiler)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cc", default="cc")
    parser.add_argument("--flags", default="-O2")
    parser.add_argument("--write", type=Path, metavar="PAGE", help="replace the table in this page")
    arguments = parser.parse_args()
    text = table(shlex.split(f"{arguments.cc} {arguments.flags}"))
    print(text)
    if arguments.write:
        page, found = TABLE.subn(lambda _: text, arguments.write.read_text())
        if found != 1:
            parser.error(f"{arguments.write} has no table of parts")
        arguments.write.write_text(page)


if __name__ == "__main__":
    main()
