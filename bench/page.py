"""Rewrites a section of docs/benchmarks.md, and draws the chart from the ratios that then stand there."""
import re

from chart import Ratio, Series, draw
from machine import BENCH
from tables import Section

PAGE = BENCH.parent / "docs" / "benchmarks.md"
CHART = PAGE.parent / "images" / "benchmarks.svg"


def sections(text: str) -> list[str]:
    """The first is what precedes all headings."""
    return re.split(r"^(?=## )", text, flags=re.MULTILINE)


def with_section(text: str, section: Section) -> str:
    """A new section goes last."""
    parts = [section.text if part.startswith(f"## {section.name}\n") else part for part in sections(text)]
    if section.text not in parts:
        parts.append(section.text)
    return "\n".join(part.rstrip() + "\n" for part in parts)


def ratios(section: str) -> Series:
    """Reads the table of a comparison. A peer is named if it has a figure in some row that has a ratio."""
    table = [[cell.strip() for cell in line.split("|")[1:-1]] for line in re.findall(r"(?m)^\|.*", section)]
    name = section.partition("\n")[0].removeprefix("## ")
    if not table or table[0][-1] != "ratio":
        return Series(name, [], [])
    rows = [row for row in table[2:] if row[-1]]
    peers = [heading.removesuffix(", s") for column, heading in enumerate(table[0])
             if column > 1 and heading.endswith(", s") and any(re.search(r"\d", row[column]) for row in rows)]
    return Series(name, peers, [Ratio(row[0], float(row[-1].lstrip("> ")), ">" in row[-1]) for row in rows])


def publish(section: Section) -> None:
    text = with_section(PAGE.read_text("utf-8"), section)
    PAGE.write_text(text, "utf-8")
    CHART.write_text(draw([series for series in map(ratios, sections(text)) if series.ratios]), "utf-8")
