"""The command's complex roots and approximate factors, checked in exact arithmetic."""
import json
import tempfile
import unittest
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

from harness import main
from test_cli import run


def answer(*arguments):
    status, out, err = run(*arguments, "--json")
    assert (status, err) == (0, "")
    return json.loads(out)["roots"]


class Roots(unittest.TestCase):
    def test_boxes_are_narrow_and_disjoint(self):
        tiny, third = Fraction(1, 10**400), Fraction(1, 3)
        planted = {(0, 0): 2, (tiny, 0): 1, (1 / tiny, 0): 1, (third, tiny): 3, (third, -tiny): 3}
        for digits in (1, 15, 500):
            roots = answer("roots", "--digits", str(digits),
                           "x^2 (x - 10^-400)(x - 10^400)((x - 1/3)^2 + 10^-800)^3")
            boxes = [[tuple(map(Fraction, root[part])) for part in ("re", "im")] for root in roots]
            self.assertEqual(len(roots), len(planted))
            for first, second in combinations(boxes, 2):
                self.assertTrue(any(a[1] < b[0] or b[1] < a[0] for a, b in zip(first, second)))
            for z, multiplicity in planted.items():
                [i] = [i for i, box in enumerate(boxes) if all(lo <= t <= hi for t, (lo, hi) in zip(z, box))]
                self.assertEqual(roots[i]["multiplicity"], multiplicity)
                self.assertEqual(roots[i]["im"] == ["0", "0"], z[1] == 0)
                self.assertTrue(all((hi - lo) * 10**digits <= z[0] for lo, hi in boxes[i]))

    def test_people_see_digits_and_multiplicities(self):
        status, out, _ = run("roots", "--digits", "4", "(x - I/3)^2 (x + 2)")
        self.assertEqual(status, 0)
        self.assertIn("0 + 0.3333*I  (multiplicity 2)\n", out)

    def test_a_file_of_mpsolve_gets_a_picture(self):
        with tempfile.TemporaryDirectory() as folder:
            source, picture = Path(folder, "unity.pol"), Path(folder, "unity.svg")
            source.write_text("sri 0 12 2\n0 -1\n12 1\n")
            self.assertEqual(len(answer("roots", "-f", str(source), "--svg", str(picture))), 12)
            dots = ElementTree.parse(picture).findall(".//{*}circle")
        self.assertEqual(len({(dot.get("cx"), dot.get("cy")) for dot in dots}), 12)
        self.assertEqual(sum(dot.get("fill") == dots[0].get("fill") for dot in dots), 2)  # the real ones

    def test_zero_has_no_answer(self):
        self.assertEqual(run("roots", "x - x")[0], 1)


class Factors(unittest.TestCase):
    def test_the_factors_multiply_back(self):
        wanted = [1, -3, 0, 0, 0, 0, 7]
        for method in ([], ["--splitting-only"]):
            product = [(Fraction(7), Fraction(0))]
            for z in answer("factor", "--approximate", "--bits", "200", *method, "7x^6 - 3x + 1"):
                x, y = map(Fraction, z)
                product = [(a - c * x + d * y, b - c * y - d * x)
                           for (a, b), (c, d) in zip([(0, 0)] + product, product + [(0, 0)])]
            self.assertEqual(len(product), len(wanted))
            error = sum(max(abs(a - c), abs(b)) for (a, b), c in zip(product, wanted))
            self.assertLessEqual(error * 2**200, 11)

    def test_other_fields_are_refused(self):
        self.assertEqual(run("factor", "--approximate", "--mod", "7", "x")[0], 2)
        self.assertEqual(run("factor", "--bits", "7", "x")[0], 2)


if __name__ == "__main__":
    main()
