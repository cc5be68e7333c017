"""The commands puiseux, singularities, genus and analyze."""
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import test_cli_curves
from harness import main
from test_cli import run


class Places(test_cli_curves.Answering):
    def report(self, *arguments):
        status, out, err = run(*arguments)
        self.assertEqual((status, err), (0, ""))
        return out

    def test_exact_series(self):
        answer = self.answer("puiseux", "--at", "inf", "--order", "1", "(y^2 - x^3 - x^2)^2")
        self.assertEqual(answer["places"],
                         [{"e": 2, "field": "a", "x": "T^-2", "y": "T^-3 + 1/2*T^-1 - 1/8*T", "order": 2,
                           "multiplicity": 2}])
        self.assertIn("  s = a + T\n  t = 3 + (2*a + 1)*T + O(T^2)\n  where a^2 + a - 3 = 0",
                      self.report("puiseux", "--at", "s^2 + s - 3", "--order", "2", "t = s^2 + s"))

    def test_numerical_and_padic_series(self):
        answer = self.answer("puiseux", "--numeric", "--digits", "40", "--at", "-1/2", "y^2 = 2x + 1")
        place, = answer["places"]
        self.assert_square_root(place["terms"][0]["c"]["re"], 2, 40)
        answer = self.answer("puiseux", "--padic", "7", "--precision", "2", "(y^2 - 2)(y^2 - 3)")
        self.assertEqual(sorted(place["terms"][0]["c"]["value"] for place in answer["places"]), ["10", "39"])
        self.assertEqual(answer["omitted"], 2)

    def test_trees_and_the_polygon(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "polygon.svg"
            answer = self.answer("puiseux", "--tree", "--at", "all", "--svg", str(path), "y^2 - x^3 + x^2y")
            dots = ElementTree.parse(path).findall(".//{*}circle")
        self.assertEqual(len(dots), 8)  # around x = -4
        self.assertEqual([tree["centre"] for tree in answer["trees"]], ["x + 4", "x", "inf"])
        self.assertEqual(answer["trees"][1]["nodes"][2]["polygon"], [[0, 1], [2, 0]])
        self.assertIn("a place with e = 2", self.report("puiseux", "--tree", "y^2 - x^3"))

    def test_monodromy_gives_the_same_genus(self):
        for curve in ("x^3y + y^3 + x", "(x - 1)y^3 - 2x^3y^2 + x*y + 1",
                      "(y^2 - x^3)^2 - 4x^5y - x^9 + x^7y^3"):
            ramification = 0
            for point in self.answer("monodromy", curve)["branch_points"]:
                images = point["permutation"]
                for sheet in range(len(images)):  # a cycle of length e takes e - 1 swaps to undo
                    while images[sheet] != sheet:
                        image = images[sheet]
                        images[sheet], images[image] = images[image], image
                        ramification += 1
            self.assertEqual(self.answer("genus", curve)["genera"], [ramification // 2 - len(images) + 1])

    def test_monte_carlo_is_marked(self):
        self.assertEqual(self.answer("genus", "--prime", "monte-carlo", "y^2 = x^5 + 1"),
                         {"genera": [2], "proved": False})
        self.assertIn("Not proven", self.report("puiseux", "--numeric", "--prime", "monte-carlo", "y^2 = x"))

    def test_refusals(self):
        for status, cause, arguments in [
                (1, "characteristic 2", ["puiseux", "--mod", "2", "y^2 + x*y + x"]),
                (2, "--at is a number", ["puiseux", "--at", "y", "y^2 - x"]),
                (2, "cannot be used with", ["puiseux", "--numeric", "--mod", "7", "y^2 - x"]),
                (2, "--prime is", ["genus", "--prime", "7", "y^2 - x"]),
                (1, "zero", ["singularities", "0"])]:
            found, _, err = run(*arguments)
            self.assertEqual(found, status)
            self.assertIn(cause, err)

    def test_analyze(self):
        curve = "(x^2 + y^2)(y^2 - (x - 1)^3)"
        answer = self.answer("analyze", curve)
        self.assertEqual((len(answer["factors"]["factors"]), answer["genera"]), (2, [0, 0, 0]))
        points = answer["singularities"]["points"]
        self.assertEqual(sorted(point["milnor"] for point in points), [1] * 7 + [2])
        self.assertEqual(answer["topology"]["components"], 2)
        self.assertEqual(answer["monodromy_order"], "2")
        self.assertEqual(self.answer("analyze", "x^2 - 2")["genera"], [0, 0])
        report = self.report("analyze", curve)
        for line in ("(1, 0): cusp", "3 absolute components", "an isolated point"):
            self.assertIn(line, report)


if __name__ == "__main__":
    main()
