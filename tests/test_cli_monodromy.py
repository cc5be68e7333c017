"""The command monodromy: its JSON, its report, its picture and its paths."""
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from test_cli import run
from test_cli_curves import Answering

KLEIN = "x^3 y + y^3 + x"


class Monodromy(Answering):
    def test_a_listed_loop_is_a_path_with_its_permutation(self):
        answer = self.answer("monodromy", "--star", "--loops", KLEIN)
        self.assertEqual((answer["group"], answer["group_order"], answer["orbits"]), ("S3", "6", [[0, 1, 2]]))
        for point in answer["branch_points"][-2:]:
            path = ",".join(f"{re} + ({im})*I" for re, im in point["loop"])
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

    def test_refusals(self):
        for path, expected, words in (("0,5", 1, "critical point 1.41421356"), ("x,5", 2, "--path")):
            status, _, err = run("monodromy", "--path", path, "y^2 = x^2 - 2")
            self.assertEqual(status, expected)
            self.assertIn(words, err)


if __name__ == "__main__":
    result = unittest.main(exit=False, verbosity=0).result
    failed = len(result.failures) + len(result.errors)
    print(f"{result.testsRun - len(result.skipped) - failed} passed, {failed} failed")
    sys.exit(failed > 0)
