"""Times the command beside each installed peer, on the same inputs and one thread each.

Prints one Markdown table for each group. Times are CPU seconds; ours include reading and printing. A ratio is
the fastest peer's time over ours. The exit status is 1 if the command fails, or if its count of roots, terms
or the like is not a peer's.
"""
import argparse
import hashlib
import importlib
import json
import random
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Callable, Iterable, Sequence

from cases import Case, Peer, Result
from inputs import Source
from machine import BENCH, Absent, Failed, Machine, TooSlow

GROUPS = sorted(path.stem for path in (BENCH / "groups").glob("[a-z]*.py"))
RESOLUTION = 1e-3  # seconds; the peers' clocks are no finer

Outcome = Result | str  # or why there is none
ABSENT, FAILED, TOO_SLOW = "absent", "failed", "too slow"


def attempt(name: str, action: Callable[[], Result]) -> Outcome:
    try:
        return action()
    except Absent:
        return ABSENT
    except TooSlow:
        return TOO_SLOW
    except (Failed, LookupError, ValueError) as error:  # the last two: output that cannot be read
        print(f"{name} failed: {error!r:.300}", file=sys.stderr)
        return FAILED


@dataclass(frozen=True)
class Row:
    ours: Outcome
    peers: dict[str, Outcome]

    def peer_results(self) -> list[Result]:
        return [outcome for outcome in self.peers.values() if isinstance(outcome, Result)]

    def sound(self) -> bool:
        counts = {result.count for result in self.peer_results()}
        return isinstance(self.ours, Result) and (not counts or self.ours.count in counts)

    def only_bounded(self) -> bool:
        """Whether no peer finished within the limit."""
        return TOO_SLOW in self.peers.values() and not self.peer_results()

    def ratio(self, limit: float) -> float | None:
        times = [max(result.seconds, RESOLUTION) for result in self.peer_results()]
        if self.only_bounded():
            times = [limit]
        if not (times and self.sound() and isinstance(self.ours, Result)):
            return None
        return min(times) / max(self.ours.seconds, RESOLUTION)


@dataclass(frozen=True)
class Bench:
    machine: Machine
    tool: str
    seed: int
    reuse: bool

    def time_ours(self, case: Case, text: str) -> Result:
        """A short run is the best of three."""
        command = [self.tool, *case.arguments, "--json", "--threads", "1"]
        runs = [self.machine.run(command, text)]
        if runs[0].seconds < 1:
            runs += [self.machine.run(command, text) for _ in range(2)]
        best = min(runs, key=lambda run: run.seconds)
        return Result(best.seconds, best.megabytes, case.count(json.loads(best.output)))

    def time_peer(self, peer: Peer, case: Case, text: str) -> Outcome:
        key = repr((peer.name, list(case.arguments), text, self.machine.limit))
        record = self.machine.folder / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.json"
        if self.reuse and record.exists():
            stored = json.loads(record.read_text())
            return stored if isinstance(stored, str) else Result(**stored)
        outcome = attempt(peer.name, lambda: peer.run(self.machine, text))
        if outcome not in (ABSENT, FAILED):
            record.write_text(json.dumps(outcome if isinstance(outcome, str) else asdict(outcome)))
        return outcome

    def measure(self, case: Case) -> Row:
        try:
            text = case.make(Source(random.Random(f"{self.seed} {case.name}"), self.machine, self.tool))
        except (Failed, TooSlow) as error:
            print(f"the input {case.name} could not be made: {error!r:.300}", file=sys.stderr)
            return Row(FAILED, {})
        return Row(attempt("curvealg", lambda: self.time_ours(case, text)),
                   {peer.name: self.time_peer(peer, case, text) for peer in case.peers})


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def cells(outcome: Outcome, limit: float) -> list[str]:
    if isinstance(outcome, Result):
        return [figure(outcome.seconds), f"{outcome.megabytes:.0f}"]
    return [f"> {limit:g}" if outcome == TOO_SLOW else outcome, ""]


def verdict(row: Row, limit: float) -> str:
    if not isinstance(row.ours, Result):
        return ""
    if not row.sound():
        return f"our count is {row.ours.count}, not {row.peer_results()[0].count}"
    ratio = row.ratio(limit)
    return "" if ratio is None else ("> " if row.only_bounded() else "") + figure(ratio)


def summary(rows: Sequence[Row], limit: float) -> str:
    ratios = [ratio for row in rows if (ratio := row.ratio(limit)) is not None]
    if not ratios:
        return "There is no ratio to report."
    note = " A peer that passed the limit counts as the limit." if any(map(Row.only_bounded, rows)) else ""
    return (f"Ratios on {len(ratios)} of {len(rows)} inputs: "
            f"geometric mean {figure(geometric_mean(ratios))}, least {figure(min(ratios))}.{note}")


def print_line(columns: Iterable[str]) -> None:
    print("| " + " | ".join(columns) + " |", flush=True)


def print_table(bench: Bench, cases: Sequence[Case]) -> bool:
    """Returns whether every row is sound."""
    limit = bench.machine.limit
    peers = list(dict.fromkeys(peer.name for case in cases for peer in case.peers))
    headings = [heading for name in ["curvealg", *peers] for heading in (f"{name}, s", "MB")]
    print_line(["input", *headings, "ratio"])
    print_line(["---"] + ["---:"] * (len(headings) + 1))
    rows = []
    for case in cases:
        row = bench.measure(case)
        outcomes = [row.ours, *(row.peers.get(name, "") for name in peers)]
        print_line([case.name, *(cell for outcome in outcomes for cell in cells(outcome, limit)),
                    verdict(row, limit)])
        rows.append(row)
    print(f"\n{summary(rows, limit)}\n")
    return all(map(Row.sound, rows))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=GROUPS, metavar="GROUP[:TEXT]",
                        help=f"of {', '.join(GROUPS)}; with TEXT, only inputs whose name holds it")
    parser.add_argument("--tool", type=Path, default=Path("build/curvealg"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=int, default=60, help="CPU seconds for one run")
    parser.add_argument("--reuse", action="store_true", help="take the peers' figures from their last run")
    options = parser.parse_intermixed_args()
    for wanted in options.groups:
        if wanted.partition(":")[0] not in GROUPS:
            parser.error(f"there is no group {wanted}")
    if not options.tool.is_file():
        parser.error(f"{options.tool} is not built")
    return options


def main() -> int:
    options = parse_arguments()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    tool = options.tool.resolve()
    bench = Bench(Machine(tool.parent / "bench", options.limit), str(tool), options.seed, options.reuse)
    bench.machine.folder.mkdir(exist_ok=True)
    sound = True
    for wanted in options.groups:
        name, _, text = wanted.partition(":")
        group = importlib.import_module(f"groups.{name}")
        print(f"## {name}\n\n{(group.__doc__ or '').strip()}\n")
        sound &= print_table(bench, [case for case in group.CASES if text in case.name])
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
