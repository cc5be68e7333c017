"""One thread against two, in elapsed seconds for the whole process, each the best of two runs. All four
answers must be the same, byte for byte."""
from dataclasses import dataclass
from typing import Callable, Sequence

from compare import Bench
from groups.complex import mandelbrot
from groups.groebner import PRIME, cyclic, katsura
from groups.topology import silhouette
from inputs import Source
from machine import Failed, Run, TooSlow
from tables import Section, figure


@dataclass(frozen=True)
class Job:
    name: str
    make: Callable[[Source], str]
    arguments: Sequence[str]


JOBS = [
    Job("topology dense-80", lambda source: source.dense(80, 10), ["topology"]),
    Job("topology silhouette-42", lambda source: silhouette(source, 7), ["topology"]),
    Job("complex random-8000", lambda source: source.univariate(8000, 32), ["roots"]),
    Job("complex mandelbrot-2047", lambda source: source.expand(mandelbrot(11)), ["roots"]),
    Job("complex random-150-to-10000-digits", lambda source: source.univariate(150, 32),
        ["roots", "--digits", "10000"]),
    Job("monodromy dense-26", lambda source: source.dense(26, 6), ["monodromy"]),
    Job("groebner katsura-11", lambda source: source.expand(*katsura(11)), ["groebner", "--mod", str(PRIME)]),
    Job("groebner cyclic-7-rational-proved", lambda source: source.expand(*cyclic(7)), ["groebner"]),
]


def runs(bench: Bench, job: Job) -> list[Run]:
    """On one thread and on two in turn, so that both meet the same disturbances."""
    text = job.make(bench.source(job.name))
    return [bench.machine.run([bench.tool, *job.arguments, "--json", "--threads", threads], text)
            for threads in "1212"]


def measure(bench: Bench, section: Section, wanted: str) -> None:
    section.head(["input"], ["one thread, s", "two threads, s", "their CPU, s", "speed-up"], ["answers"])
    for job in (job for job in JOBS if wanted in job.name):
        try:
            done = runs(bench, job)
        except (Failed, TooSlow) as error:
            section.row([job.name, "", "", "", "", f"{error!r:.100}"])
            section.sound = False
            continue
        one, two = (min(done[first::2], key=lambda run: run.wall_seconds) for first in (0, 1))
        same = len({run.output for run in done}) == 1
        section.row([job.name, *map(figure, (one.wall_seconds, two.wall_seconds, two.seconds)),
                     f"{one.wall_seconds / two.wall_seconds:.2f}", "same" if same else "different"])
        section.sound &= same
