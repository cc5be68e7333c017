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

# The parts that another cannot be built without.
NEEDS = {"FACTOR": ["COMPLEX"], "PUISEUX": ["COMPLEX", "FACTOR"], "MONODROMY": ["COMPLEX"]}

# A round goes through all the builds, so that a slow spell of the machine spoils only one time of a row.
ROUNDS = 3

TABLE = re.compile(r"^\| parts \| seconds .*?^Measured with .*?$", re.M | re.S)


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


def builds() -> dict[str, list[str]]:
    """The parts that each row keeps."""
    kept: dict[str, list[str]] = {"the core": []}
    for name in SWITCHES:
        if name != "SIMD":
            parts = [*NEEDS.get(name, []), name]
            kept["the core with " + ", ".join(f"`{part}`" for part in parts)] = parts
    kept["all but `SIMD`"] = [name for name in SWITCHES if name != "SIMD"]
    kept["**everything**"] = SWITCHES
    return kept


def table(compiler: Sequence[str]) -> str:
    rounds = [{name: measure(compiler, kept) for name, kept in builds().items()} for _ in range(ROUNDS)]
    rows = ["| parts | seconds | kB of code |", "|---|---:|---:|"]
    for name in builds():
        best = min(costs[name] for costs in rounds)
        rows.append(f"| {name} | {best.seconds:.0f} | {best.kilobytes:.0f} |")
    return "\n".join([*rows, "", machine(compiler)])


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
