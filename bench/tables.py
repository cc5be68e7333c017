"""The Markdown in which every group reports."""
from typing import Iterable, Sequence


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


class Section:
    """A heading, a caption and a table, printed as they are made."""

    def __init__(self, name: str, caption: str) -> None:
        self.name = name
        self.text = ""
        self.sound = True  # until a run fails, or two answers differ
        self.write(f"## {name}\n\n{caption.strip()}\n")

    def write(self, line: str) -> None:
        self.text += line + "\n"
        print(line, flush=True)

    def row(self, cells: Iterable[str]) -> None:
        self.write("| " + " | ".join(cells) + " |")

    def head(self, labels: Sequence[str], numbers: Sequence[str], notes: Sequence[str] = ()) -> None:
        self.row([*labels, *numbers, *notes])
        self.row(["---"] * len(labels) + ["---:"] * len(numbers) + ["---"] * len(notes))
