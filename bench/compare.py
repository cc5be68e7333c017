"""Times the command beside its peers, on the cases of one file in groups/."""
import hashlib
import json
import random
import sys
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from statistics import geometric_mean
from typing import Callable, Sequence

from cases import Case, Peer, Result
from inputs import Source
from machine import Absent, Failed, Machine, TooSlow
from tables import Section, figure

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
class Store:
    """The peers' last outcomes, one file for each peer and input."""
    folder: Path
    reuse: bool

    def record(self, peer: Peer, case: Case, text: str) -> Path:
        key = hashlib.sha256(repr((peer.name, case.name, text)).encode()).hexdigest()
        return self.folder / f"{key[:16]}.json"

    def recall(self, record: Path, limit: float) -> Outcome | None:
        """A peer that did not finish is tried again under a higher limit."""
        if not (self.reuse and record.exists()):
            return None
        stored = json.loads(record.read_text())
        if isinstance(stored["outcome"], dict):
            return Result(**stored["outcome"])
        return str(stored["outcome"]) if stored["limit"] >= limit else None

    def keep(self, record: Path, outcome: Outcome, limit: float) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        stored = outcome if isinstance(outcome, str) else asdict(outcome)
        record.write_text(json.dumps({"outcome": stored, "limit": limit}))


@dataclass(frozen=True)
class Bench:
    machine: Machine
    tool: str
    seed: int
    store: Store

    def source(self, name: str) -> Source:
        return Source(random.Random(f"{self.seed} {name}"), self.machine, self.tool)

    def time_ours(self, case: Case, text: str) -> Result:
        """A short run is the best of three. A case without peers shows our reach, and may take longer."""
        machine = self.machine if case.peers else replace(self.machine, limit=3 * self.machine.limit)
        command = [self.tool, *case.arguments, "--json", "--threads", "1"]
        runs = [machine.run(command, text)]
        if runs[0].seconds < 1:
            runs += [machine.run(command, text) for _ in range(2)]
        best = min(runs, key=lambda run: run.seconds)
        return Result(best.seconds, best.megabytes, case.count(json.loads(best.output)))

    def time_peer(self, peer: Peer, case: Case, text: str) -> Outcome:
        record = self.store.record(peer, case, text)
        outcome = self.store.recall(record, self.machine.limit)
        if outcome is None:
            outcome = attempt(peer.name, lambda: peer.run(self.machine, text))
            if outcome != ABSENT:
                self.store.keep(record, outcome, self.machine.limit)
        return outcome

    def measure(self, case: Case) -> Row:
        try:
            text = case.make(self.source(case.name))
        except (Failed, TooSlow) as error:
            print(f"the input {case.name} could not be made: {error!r:.300}", file=sys.stderr)
            return Row(FAILED, {})
        return Row(attempt("curvealg", lambda: self.time_ours(case, text)),
                   {peer.name: self.time_peer(peer, case, text) for peer in case.peers})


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


def compare(bench: Bench, section: Section, cases: Sequence[Case]) -> None:
    limit = bench.machine.limit
    peers = list(dict.fromkeys(peer.name for case in cases for peer in case.peers))
    headings = [heading for name in ["curvealg", *peers] for heading in (f"{name}, s", "MB")]
    section.head(["input"], [*headings, "ratio"])
    rows = []
    for case in cases:
        row = bench.measure(case)
        outcomes = [row.ours, *(row.peers.get(name, "") for name in peers)]
        section.row([case.name, *(cell for outcome in outcomes for cell in cells(outcome, limit)),
                     verdict(row, limit)])
        rows.append(row)
    section.write(f"\n{summary(rows, limit)}")
    section.sound = all(map(Row.sound, rows))
