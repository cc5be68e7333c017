"""The chart of the ratios: a line for each group, and on it a mark for each input, on a logarithmic axis."""
from dataclasses import dataclass
from math import ceil, floor, log10
from statistics import geometric_mean
from typing import Iterator, Sequence
from xml.sax.saxutils import escape

WIDTH, LEFT, RIGHT, TOP, LINE = 760, 190, 680, 74, 38
INK, FAINT, GRID, AHEAD, BEHIND = "#111827", "#6b7280", "#e5e7eb", "#2563eb", "#dc2626"


@dataclass(frozen=True)
class Ratio:
    name: str
    value: float
    at_least: bool  # no peer finished


@dataclass(frozen=True)
class Series:
    name: str
    peers: Sequence[str]
    ratios: Sequence[Ratio]

    def mean(self) -> float:
        return geometric_mean(ratio.value for ratio in self.ratios)


@dataclass(frozen=True)
class Axis:
    low: float  # log10 at each end
    high: float

    def x(self, value: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (log10(value) - self.low) / (self.high - self.low), 1)


def label(x: float, y: float, words: str, colour: str = FAINT, anchor: str = "start", size: int = 12) -> str:
    return (f'<text x="{x}" y="{y}" fill="{colour}" text-anchor="{anchor}" font-size="{size}">'
            f"{escape(words)}</text>")


def mark(x: float, y: float, ratio: Ratio) -> str:
    colour = AHEAD if ratio.value >= 1 else BEHIND
    shape = "m-4 -5l9 5l-9 5z" if ratio.at_least else "m-4.5 0a4.5 4.5 0 0 0 9 0a4.5 4.5 0 0 0 -9 0z"
    return (f'<path d="M{x} {y}{shape}" fill="{colour}" fill-opacity="0.6">'
            f"<title>{escape(ratio.name)}</title></path>")


def mean_mark(x: float, y: float) -> str:
    return f'<path d="M{x} {y - 10}v20" stroke="{INK}" stroke-width="2"/>'


def grid(axis: Axis, bottom: int) -> Iterator[str]:
    for power in range(ceil(axis.low), floor(axis.high) + 1):
        x = axis.x(10.0**power)
        yield f'<path d="M{x} {TOP}V{bottom}" stroke="{GRID if power else FAINT}"/>'
        yield label(x, bottom + 16, f"{10.0**power:g}×", anchor="middle")


def line(axis: Axis, y: float, series: Series) -> Iterator[str]:
    yield label(16, y - 2, series.name, INK, size=13)
    yield label(16, y + 12, ", ".join(series.peers), size=11)
    yield f'<path d="M{LEFT} {y}H{RIGHT}" stroke="{GRID}"/>'
    yield from (mark(axis.x(ratio.value), y, ratio) for ratio in series.ratios)
    yield mean_mark(axis.x(series.mean()), y)
    yield label(WIDTH - 16, y + 4, f"{series.mean():.{int(series.mean() < 10)}f}×", INK, "end", 13)


def heading() -> Iterator[str]:
    yield label(16, 26, "Time of the fastest peer, over curvealg's", INK, size=16)
    yield mark(22, 48, Ratio("", 1, False)) + label(33, 52, "one input")
    yield mark(122, 48, Ratio("", 1, True)) + label(133, 52, "at least: no peer finished")
    yield mean_mark(316, 48) + label(325, 52, "geometric mean")


def draw(groups: Sequence[Series]) -> str:
    logs = [0, *(log10(ratio.value) for series in groups for ratio in series.ratios)]
    axis = Axis(min(logs) - 0.2, max(logs) + 0.2)
    bottom = TOP + LINE * len(groups)
    parts = [*heading(), *grid(axis, bottom)]
    for index, series in enumerate(sorted(groups, key=Series.mean, reverse=True)):
        parts += line(axis, TOP + LINE * (index + 0.5), series)
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 30}" '
            f'viewBox="0 0 {WIDTH} {bottom + 30}" font-family="sans-serif">\n'
            '<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(parts) + "\n</svg>\n")
