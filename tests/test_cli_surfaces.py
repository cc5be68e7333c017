"""The commands surface, contour and solve --box, and the robot example."""
import json
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from harness import main
from test_cli import TOOL, Case, run

UMBRELLA = ["--box", "-1,1,-1,7/10,-1,1,-2,2", "x = z*t", "y = t^2"]


class Surfaces(Case):
    def answer(self, *arguments):
        status, out, err = run(*arguments, "--json")
        self.assertEqual((status, err), (0, ""))
        return json.loads(out)

    def test_the_umbrella_ends_on_the_exact_face(self):
        answer = self.answer("surface", *UMBRELLA)
        graph = answer.pop("graph")
        self.assertEqual(answer,
                         {"cross_caps": 1, "triple_points": 0, "boundary_ends": 1, "edges": 1, "loops": 0})
        for vertex, y in zip(graph["vertices"], (0, Fraction(7, 10))):
            for (lo, hi), value in zip(vertex["box"], (0, y, 0)):
                self.assertTrue(Fraction(lo) <= value <= Fraction(hi) < Fraction(lo) + Fraction(1, 10**13))
        self.assertIn("1 cross-cap, 0 triple points", run("surface", *UMBRELLA)[1])

    def test_files(self):
        with tempfile.TemporaryDirectory() as folder:
            svg, obj = Path(folder, "a.svg"), Path(folder, "a.obj")
            for view in "oblique", "xy", "xz", "yz":
                answer = self.answer("surface", *UMBRELLA, "--svg", svg, "--obj", obj, "--view", view)
                self.assertEqual(len(ElementTree.parse(svg).findall(".//{*}circle")), 2)
            lines = [line.split() for line in obj.read_text().splitlines()]
        points = [[float(x) for x in line[1:]] for line in lines if line[0] == "v"]
        polylines = [[points[int(i) - 1] for i in line[1:]] for line in lines if line[0] == "l"]
        self.assertEqual(polylines, [answer["graph"]["edges"][0]["points"]])

    def test_contour_in_other_variables(self):
        answer = self.answer("contour", "--vars", "p,q,u", "--box", "-2,2,-2,2,-3,3", "u^3 + p*u + q")
        self.assertEqual((answer["cusps"], answer["nodes"], answer["edges"]), (1, 0, 2))

    def test_solve_in_a_box(self):
        answer = self.answer("solve", "--box", "0,4", "--digits", "30", "sin(x)*(x - 1)^2")
        self.assertEqual((answer["on_face"], answer["complete"]), ([True, False], False))
        self.assertTrue(answer["real"][1][0][0].startswith("3.14159265358979323846264338327"))
        [[[lo, hi]]] = answer["undecided"]
        self.assertTrue(Fraction(lo) <= 1 <= Fraction(hi))

    def test_refusals(self):
        self.refused(2, "needs --box", "surface", "x, y")
        self.refused(2, "2 equations", "surface", *UMBRELLA[:3])
        self.refused(2, "range of y", "contour", "--box", "0,1,1,1,0,1", "x")
        self.refused(1, "sqrt", "contour", "--box", "-2,1,0,1,-1,1", "z = sqrt(x)")
        self.refused(2, "tolerance", "surface", *UMBRELLA, "--tolerance", "1e-20")
        self.refused(2, "one equation for each", "solve", "--box", "0,1,0,1", "x + y")
        self.refused(2, "atan", "solve", "--box", "0,1", "atan(x)")
        self.refused(1, "must be wider", "surface", "--box", "-1,1,-1,1,-1,1,-0.5,2", *UMBRELLA[2:])
        self.refused(1, "budget", "surface", *UMBRELLA, "--max-boxes", "20")

    def test_the_robot_is_cuspidal(self):
        out = subprocess.check_output([Path(TOOL).parent / "examples/robot"], text=True)
        self.assertTrue(out.startswith("4 cusps\n"))
        self.assertIn("\n4 postures", out)


if __name__ == "__main__":
    main()
