"""Repeats the experiments of Tristan Vaccon's thesis, "Precision p-adique", on the digits that a Groebner
basis loses, and prints Markdown tables with the printed figures beside ours.

Each system is square and dense, with coefficients drawn uniformly modulo p^N. A cell is the greatest and the
mean loss over all coefficients, with the number of undecided systems in brackets. A column "inherent" is
what the coefficients really move by when the input moves within its ball, so no rigorous method loses less.
"""
import argparse
import json
import random
import subprocess
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean
from typing import Any, Callable, Sequence

from inputs import exponents, written

VARIABLES = "xyzw"
Degrees = tuple[int, ...]
Terms = dict[tuple[str, str], Any]  # by leading monomial and monomial


@dataclass(frozen=True)
class Experiment:
    tool: str
    seed: int
    runs: int

    def systems(self, degrees: Degrees, p: int, digits: int, affine: bool, move: int = 0) -> str:
        """A move other than 0 seeds further digits."""
        source = random.Random(f"{self.seed} {degrees} {p} {digits} {affine}")
        further, modulus = random.Random(move), p**digits

        def coefficient() -> int:
            return int(source.randrange(modulus) + modulus * (1 + (further.randrange(p) if move else 0)))

        def polynomial(degree: int) -> str:
            return written((coefficient(), dict(zip(VARIABLES, powers)))
                           for powers in exponents(len(degrees), degree) if affine or sum(powers) == degree)
        return "".join(", ".join(map(polynomial, degrees)) + "\n" for _ in range(self.runs))

    def bases(self, text: str, variables: int, p: int, digits: int, *options: str) -> list[Terms]:
        """A basis that is undecided has no terms."""
        command = [self.tool, "groebner", "--batch", "--json", "--vars", ",".join(VARIABLES[:variables]),
                   "--padic", str(p), "--precision", str(digits), *options]
        answers = [json.loads(line) for line in
                   subprocess.run(command, input=text, capture_output=True, text=True).stdout.splitlines()]
        errors = {answer["error"]["code"] for answer in answers if "error" in answer}
        if len(answers) != self.runs or errors - {"undecided"}:
            raise RuntimeError(f"{' '.join(command)} failed")
        return [{(member[0]["monomial"], term["monomial"]): term for member in answer.get("basis", [])
                 for term in member if term["precision"] is not None} for answer in answers]

    def losses(self, degrees: Degrees, p: int, digits: int, affine: bool, *options: str) -> list[list[int]]:
        """Of each coefficient of each basis."""
        return [[max(digits - term["precision"], 0) for term in basis.values()]
                for basis in self.bases(self.systems(degrees, p, digits, affine), len(degrees), p, digits,
                                        *options)]

    def cell(self, degrees: Degrees, p: int, digits: int, affine: bool, *options: str) -> str:
        return summary(self.losses(degrees, p, digits, affine, *options))

    def inherent(self, degrees: Degrees, p: int, digits: int, affine: bool, *options: str) -> str:
        """From the bases of a few points of each ball, with many more digits."""
        points = [self.bases(self.systems(degrees, p, digits, affine, move), len(degrees), p, 2 * digits + 60,
                             "--direct", *options) for move in range(7 if p == 2 else 3)]
        return summary([[digits - min(agreement(term, near[key], p, digits) for near in bases if key in near)
                         for key, term in bases[0].items()] for bases in zip(*points)])


def agreement(first: Any, second: Any, p: int, most: int) -> int:
    """The valuation of the difference of two terms if it is certain and below `most`, and otherwise that."""
    difference, valuation = Fraction(first["value"]) - Fraction(second["value"]), 0
    while difference.denominator % p == 0:
        difference, valuation = difference * p, valuation - 1
    while difference.numerator % p == 0 and valuation < most:
        difference, valuation = difference / p, valuation + 1
    return valuation if valuation < min(first["precision"], second["precision"]) else most


def summary(runs: list[list[int]]) -> str:
    losses, failures = [loss for run in runs for loss in run], runs.count([])
    figures = f"{max(losses)}/{mean(losses):.1f}" if losses else ""
    return figures + (f" ({failures})" if failures else "")


def print_row(*cells: object) -> None:
    texts = [",".join(map(str, cell)) if isinstance(cell, tuple) else str(cell) for cell in cells]
    print("| " + " | ".join(texts) + " |", flush=True)


def print_heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    print_row("degrees", "p", *columns)
    print_row(*["---"] * (len(columns) + 2))


def weak(experiment: Experiment) -> None:
    print_heading("Weak Matrix-F5, grevlex, N = 30", "thesis", "direct", "differential", "inherent")
    for degrees, printed in {(3, 4, 7): ("11/0.5", "2/0"), (2, 3, 4, 5): ("25/2.2 (3)", "5/0.3"),
                             (2, 4, 5, 6): ("28/3.1 (3)", "14/0.4")}.items():
        for p, figure in zip((2, 7), printed):
            arguments = (degrees, p, 30, False)
            print_row(degrees, p, figure, experiment.cell(*arguments, "--method", "f5", "--direct"),
                      experiment.cell(*arguments, "--method", "f5"),
                      experiment.inherent(*arguments, "--method", "f5"))


def differential(experiment: Experiment) -> None:
    print_heading("The least precision of a basis, on average, N = 30", "thesis, direct", "direct",
                  "thesis, differential", "differential")
    for degrees, p, direct, best in [((2, 2, 3), 2, 21.7, 23.5), ((2, 2, 3), 7, 28.5, 28.8),
                                     ((2, 3, 4), 2, 23.8, 25.7), ((2, 3, 4), 7, 28.6, 28.6)]:
        ours = [mean(30 - max(run) for run in runs if run)
                for runs in (experiment.losses(degrees, p, 30, False, "--direct"),
                             experiment.losses(degrees, p, 30, False))]
        print_row(degrees, p, direct, f"{ours[0]:.1f}", best, f"{ours[1]:.1f}")


def tropical(experiment: Experiment) -> None:
    print_heading("Tropical Matrix-F5, N = 30", "weight", "thesis", "direct", "differential")
    for degrees, p, weight, figure in [
            ((3, 4, 7), 2, "0,0,0", "0/0"), ((3, 4, 7), 7, "0,0,0", "0/0"),
            ((3, 4, 7), 2, "1,-3,2", "11/0.1"), ((3, 4, 7), 7, "1,-3,2", "3/0.02"),
            ((2, 3, 4, 5), 2, "0,0,0,0", "0/0"), ((2, 3, 4, 5), 2, "1,4,1,-1", "13/0.2"),
            ((2, 3, 4, 5), 7, "1,4,1,1", "5/0.02")]:
        arguments = (degrees, p, 30, False, "--tropical", weight)
        print_row(degrees, p, weight, figure, experiment.cell(*arguments, "--direct"),
                  experiment.cell(*arguments))


def to_lex(experiment: Experiment, method: str, digits: Sequence[int],
           printed: dict[Degrees, Sequence[str]]) -> None:
    """The printed figures are homogeneous and then affine, for p = 2 and then for p = 7."""
    for degrees, figures in printed.items():
        for p, first in ((2, 0), (7, 2)):
            options = ("--order", "lex", "--method", method)
            forms, affine = (degrees, p, digits[0], False, *options), (degrees, p, digits[1], True, *options)
            print_row(degrees, p, figures[first], experiment.cell(*forms), experiment.inherent(*forms),
                      figures[first + 1], experiment.cell(*affine, "--direct"), experiment.cell(*affine))


LEX_COLUMNS = ("thesis, homogeneous", "differential", "inherent", "thesis, affine", "direct", "differential")


def fglm(experiment: Experiment) -> None:
    print_heading("Weak Matrix-F5, then FGLM to lex, N = 150", *LEX_COLUMNS)
    to_lex(experiment, "f5", (150, 150), {
        (2, 2, 2): ("18/1", "42/14", "6/0.4", "17/2.7"),
        (2, 3, 3): ("27/1.8", "148/48 (1)", "6/0.4", "71/12"),
        (3, 3, 3): ("17/2.4", "146/64 (1)", "6/0.8", "70/18"),
        (3, 3, 4): ("21/3", "150/89 (7)", "5/0.5", "88/22"),
        (4, 4, 4): ("28/5.2", "150/118 (11)", "8/1", "129/47 (2)")})


def route(experiment: Experiment) -> None:
    print_heading("The tropical route to lex, N = 50 if homogeneous and 100 if affine", *LEX_COLUMNS)
    to_lex(experiment, "tropical", (50, 100), {
        (2, 2, 2): ("21/1", "62/14", "6/0.2", "24/2.7"), (2, 3, 3): ("13/1", "142/71", "4/0.2", "85/17"),
        (3, 3, 3): ("17/1", "115/51 (1)", "2/0.2", "89/16"), (3, 3, 4): ("15/2", "156/60", "4/0.3", "98/30"),
        (4, 4, 4): ("22/2.2", "100/76 (9)", "4/0.2", "99/43")})


TABLES: dict[str, Callable[[Experiment], None]] = {
    table.__name__: table for table in (weak, differential, tropical, fglm, route)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=list(TABLES), help=f"of {', '.join(TABLES)}")
    parser.add_argument("--tool", default="build/curvealg")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--runs", type=int, default=20, help="systems for each cell")
    options = parser.parse_args()
    for name in options.tables:
        if name not in TABLES:
            parser.error(f"there is no table {name}")
        TABLES[name](Experiment(options.tool, options.seed, options.runs))


if __name__ == "__main__":
    main()
