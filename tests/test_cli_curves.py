"""The commands on curves and real roots: their JSON, their reports and their options."""
import json
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from harness import main
from test_cli import TOOL, Case, run


class Answering(Case):
    def answer(self, *arguments):
        status, out, err = run(*arguments, "--json")
        self.assertEqual((status, err), (0, ""))
        return json.loads(out)

    def assert_square_root(self, enclosure, square, digits):
        lo, hi = map(Fraction, enclosure)
        self.assertTrue(0 < lo and lo * lo <= square <= hi * hi and hi - lo <= hi / 10**digits)


class Topology(Answering):
    def test_json(self):
        answer = self.answer("topology", "--digits", "60", "--locate", "0,1/2", "(x^2 + y^2 - 2)(x^2 + y^2)")
        self.assertEqual((answer["components"], answer["faces"], answer["arcs"]), (2, 2, [0, 2, 2, 0]))
        self.assertEqual([point["singular"] for point in answer["fibres"][1]["points"]], [False, True, False])
        self.assert_square_root(answer["fibres"][2]["x"], 2, 60)
        self.assert_square_root(answer["fibres"][1]["points"][2]["y"], 2, 60)
        nesting = [(part["oval"], part["parent"]) for part in answer["nesting"]]
        self.assertEqual(nesting, [(True, None), (False, 0)])
        self.assertEqual(answer["location"], {"face": 1})
        self.assertEqual(len(answer["graph"]["vertices"]), len(answer["graph"]["edges"]) + 1)

    def test_threads_and_seeds_change_nothing(self):
        curve = "((x + 2y + 3)^9 - y^8 + 5x^7 - 11)((3x - y + 2)^8 + x^9 - 70y)"
        for command in ("topology", "plot"):
            alone = self.answer(command, "--threads", "1", curve)
            self.assertEqual(self.answer(command, "--threads", "3", "--seed", "5", curve), alone)

    def test_refusals(self):
        self.refused(1, "whole plane", "topology", "x - x")
        self.refused(2, "two variables", "topology", "x + y + z")
        self.refused(2, "--svg", "topology", "--window", "0,1,0,1", "x")
        self.refused(2, "--locate", "topology", "--locate", "1", "x")
        self.refused(3, "limit", "topology", "x^100000 + y^100000 + xy - 1")


class Plot(Answering):
    def test_polylines(self):
        answer = self.answer("plot", "--window", "-2,2,-3/2,1.5", "--tolerance", "1e-4", "x^2 + y^2 = 1")
        (circle,) = answer["polylines"]
        self.assertEqual((answer["window"], circle["closed"]), ([-2, 2, -1.5, 1.5], True))
        for (x0, y0), (x1, y1) in zip(circle["points"], circle["points"][1:]):
            self.assertAlmostEqual(abs(complex(x0 + x1, y0 + y1)) / 2, 1, delta=1e-4)

    def test_svg_to_standard_output_or_a_file(self):
        status, out, _ = run("plot", "xy = 1")
        self.assertEqual(status, 0)
        self.assertIn("xy = 1", ElementTree.fromstring(out).itertext())
        with tempfile.TemporaryDirectory() as folder:
            for command in ("plot", "topology"):
                path = Path(folder, command + ".svg")
                self.assertEqual(run(command, "--svg", str(path), "xy = 1")[0], 0)
                self.assertEqual(path.read_text(), out)

    def test_the_example_draws_the_folium(self):
        out = subprocess.check_output([Path(TOOL).parent / "examples/topology"], text=True)
        self.assertTrue(out.startswith("<!-- 3 faces -->"))
        self.assertEqual(len(ElementTree.fromstring(out).findall(".//*[@class='singular']")), 1)

    def test_refusals(self):
        self.refused(2, "empty", "plot", "--window", "1,0,0,1", "x")
        self.refused(2, "positive", "plot", "--tolerance", "0", "x")
        self.refused(3, "time", "plot", "--tolerance", "1e-30", "--timeout", "0.2", "x^2 + y^2 - 1")


class Roots(Answering):
    def test_real_roots(self):
        roots = self.answer("roots", "--real", "--digits", "100", "x^3 (10^20 x^2 - 3)")["roots"]
        self.assertEqual(roots[1], {"re": ["0", "0"], "im": ["0", "0"], "multiplicity": 3})
        self.assert_square_root(roots[2]["re"], Fraction(3, 10**20), 100)
        counted = self.answer("roots", "--real", "--count", "--between", "-1,1/2", "x^3 - x")
        self.assertEqual(counted, {"count": 2})

    def test_people_see_close_roots_apart(self):
        lines = run("roots", "--real", "(3x - 1)(3x - 1 - 10^-30)")[1].splitlines()
        self.assertLess(Fraction(lines[-2]), Fraction(lines[-1]))

    def test_intersections(self):
        answer = self.answer("intersect", "(x - y)(x^2 - 2)", "(x - y)(y^2 - 3)")
        self.assertEqual((len(answer["points"]), answer["common"]), (4, "-x + y"))
        self.assert_square_root(answer["points"][3]["y"], 3, 15)


if __name__ == "__main__":
    main()
