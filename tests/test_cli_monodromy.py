"""The command monodromy: its JSON, its report, its picture and its paths."""
import random
import re
import tempfile
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from harness import main
from test_cli import run
from test_cli_curves import Answering

KLEIN = "x^3 y + y^3 + x"


def cycle_lengths(permutation):
    left, lengths = set(permutation), []
    while left:
        sheet, before = min(left), len(left)
        while sheet in left:
            left.remove(sheet)
            sheet = permutation[sheet]
        lengths.append(before - len(left))
    return sorted(lengths)


def centre(point):
    """Rounded, and moved so that no simple number lies on a boundary of the rounding."""
    if point == "inf":
        return point
    return tuple(round(float(point[part][0]) + 0.1234567, 6) for part in ("re", "im"))


def random_curve(draw):
    """Sparse factors, so that there are poles, long cycles and several components."""
    def term():
        return f"({draw.randint(-3, 3)})*x^{draw.randint(0, 3)}*y^{draw.randint(0, 1)}"
    return "*".join(f"(x^{draw.randint(0, 1)}*y^{draw.randint(2, 4)} + {term()} + {term()} + 7)"
                    for _ in range(draw.randint(1, 2)))


class Agreement(Answering):
    def test_monodromy_agrees_with_series_factors_and_genus(self):
        draw = random.Random(1)
        for curve in (random_curve(draw) for _ in range(25)):
            def ask(*arguments, curve=curve):
                return self.answer(*arguments, "--vars", "x,y", curve)

            group, indices = ask("monodromy"), {}
            cycles = {centre(point["x"]): cycle_lengths(point["permutation"])
                      for point in group["branch_points"]}
            for place in ask("puiseux", "--numeric", "--at", "all", "--order", "0")["places"]:
                indices.setdefault(centre(place["x0"]), []).append(place["e"])
            self.assertEqual(cycles, {x: sorted(e) for x, e in indices.items() if max(e) > 1}, curve)

            fields = [factor["field"] for factor in ask("factor", "--absolute")["factors"]
                      if "y" in factor["poly"]]
            conjugates = sum(max(map(int, re.findall(r"\^(\d+)", field)), default=1) for field in fields)
            self.assertEqual(len(group["orbits"]), conjugates, curve)

            ramification = sum(length - 1 for lengths in cycles.values() for length in lengths)
            genus = ramification // 2 - len(group["fibre"]) + conjugates
            self.assertEqual(sum(ask("genus")["genera"]), genus, curve)


class Monodromy(Answering):
    def test_a_listed_loop_is_a_path_with_its_permutation(self):
        answer = self.answer("monodromy", "--star", "--loops", KLEIN)
        self.assertEqual((answer["group"], answer["group_order"], answer["orbits"]), ("S3", "6", [[0, 1, 2]]))
        for point in answer["branch_points"][-2:]:
            path = ",".join(f"{x} + ({y})*I" for x, y in point["loop"])
            followed = self.answer("monodromy", "--path", path, KLEIN)
            self.assertEqual(followed["start"], answer["fibre"])
            self.assertEqual(followed["permutation"], point["permutation"])

    def test_a_path_ends_to_any_precision(self):
        answer = self.answer("monodromy", "--path", "4,2I,-2", "--digits", "60", "y^2 = x")
        self.assertGreater(Fraction(answer["start"][1]["re"][0]), 0)
        self.assert_square_root(answer["end"][answer["permutation"][1]]["im"], 2, 60)

    def test_report_and_picture(self):
        with tempfile.TemporaryDirectory() as folder:
            picture = Path(folder) / "loops.svg"
            status, out, _ = run("monodromy", "--svg", str(picture), "(y^2 - x)(y - 1)")
            self.assertIn("base", ElementTree.parse(picture).getroot().itertext())
        self.assertEqual(status, 0)
        self.assertIn("the orbits [1,2] [3].\nFor GAP: Group((1,2), (1,2));", out)

    def test_labels_keep_apart_in_a_cluster(self):
        with tempfile.TemporaryDirectory() as folder:
            picture = Path(folder) / "loops.svg"
            run("monodromy", "--svg", str(picture), "y^2 = (x - 9)(x^5 - 1/10^20)((10x - 1)^7 - 1/9)")
            texts = ElementTree.parse(picture).findall(".//{*}svg/{*}text")
        labels = [(text.text, float(text.get("x")), float(text.get("y"))) for text in texts]
        numbers = []
        for index, (label, x, y) in enumerate(labels):
            for other, other_x, other_y in labels[:index]:
                self.assertTrue(abs(y - other_y) > 11 or abs(x - other_x) > 3.5 * len(label + other))
            for first, last in re.findall(r"(\d+)-?(\d*)", label):
                numbers += range(int(first), int(last or first) + 1)
        self.assertEqual(sorted(numbers), list(range(1, 14)))
        self.assertLess(len(labels), 11)

    def test_refusals(self):
        for path, expected, words in (("0,5", 1, "critical point 1.41421356"), ("x,5", 2, "--path")):
            status, _, err = run("monodromy", "--path", path, "y^2 = x^2 - 2")
            self.assertEqual(status, expected)
            self.assertIn(words, err)


if __name__ == "__main__":
    main()
