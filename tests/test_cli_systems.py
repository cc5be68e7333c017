"""The commands groebner and solve, and msolve's files."""
import json
from fractions import Fraction

from harness import main
from test_cli import Case, run

# Nine dense quartics, whose basis takes far more time and memory than any limit below.
HUGE = ",".join("(" + "+".join(f"{i * j % 11 + 1}*x{j}" for j in range(9)) + f"+{i})^4 + x{i}^4 + x{i}"
                for i in range(9))


class Systems(Case):
    def answer(self, *arguments, data=b""):
        status, out, err = run(*arguments, "--json", data=data)
        self.assertEqual((status, err), (0, ""))
        return json.loads(out)

    def test_basis_with_its_series_and_a_normal_form(self):
        answer = self.answer("groebner", "--eliminate", "1", "--hilbert", "--reduce", "t^5", "x=t^2, y=t^3")
        self.assertEqual(answer["polys"][0], "x^3 - y^2")
        self.assertEqual((answer["dimension"], answer["degree"]), (1, 3))
        self.assertEqual(answer["hilbert_numerator"], "2*t + 1")
        self.assertEqual((answer["normal_form"], answer["proved"]), ("x*y", True))
        self.assertEqual(self.polys("groebner", "--leading", "--order", "lex", "x-y^2, y^3-1"), ["y^3", "x"])
        self.assertFalse(self.answer("groebner", "--probable", "x")["proved"])

    def test_solutions(self):
        answer = self.answer("solve", "--digits", "40", "--parametrization", "x^2 - 2", "y - x - 1")
        self.assertEqual(answer["parametrization"]["eliminant"], "t^2 - 2*t - 1")
        lo, hi = map(Fraction, answer["real"][1][0])
        self.assertTrue(lo * lo < 2 < hi * hi and hi - lo < Fraction(1, 10**40))
        self.assertEqual(self.answer("solve", "x", "x - 1")["dimension"], -1)

    def test_multiplicities(self):
        for field in [], ["--mod", "5"]:
            answer = self.answer("solve", *field, "x^2 + y^2 = 1", "y = x^2 - 1")
            self.assertEqual(sorted(answer["multiplicities"]), [1, 1, 2])

    def test_msolve_files(self):
        answer = self.answer("solve", data=b"y, x\r\n7\r\n\r\nx^2-2,\r\ny-x-1")
        self.assertEqual(answer["points"], [["4", "3"], ["5", "4"]])
        self.assertEqual(self.refused(2, "", "solve", data=b"x,y\n0\nx+y,\nx*)")["line"], 4)
        self.refused(2, "prime", "groebner", data=b"x\n6\nx")
        self.refused(2, "contradicts", "groebner", "--mod", "5", data=b"x\n7\nx")

    def test_padic_bases(self):
        basis = self.answer("groebner", "--padic", "2", "--precision", "10", "2x + y")["basis"]
        self.assertEqual(basis, [[{"monomial": "x", "value": "1", "precision": None},
                                  {"monomial": "y", "value": "1/2", "precision": 8}]])
        self.assertIn("x + (3 + O(5^4))\n", run("groebner", "--padic", "5", "--precision", "4", "x + 3")[1])
        for weights, lead in ("0,0", "y"), ("-1/2,0.25", "y"), ("-1/2,0.5", "x"):
            leads = self.polys("groebner", "--leading", "--padic", "2", "--tropical", weights, "2x + y")
            self.assertEqual(leads, [lead])
        self.refused(1, "degree 2", "groebner", "--padic", "5", "--precision", "10", "x + y", "x^2 + x*y")

    def test_bad_options(self):
        self.refused(2, "--order", "groebner", "--order", "deglex", "x")
        self.refused(2, "--method", "solve", "--method", "f6", "x")
        self.refused(2, "--padic", "groebner", "--precision", "5", "x")
        self.refused(2, "--tropical", "groebner", "--padic", "2", "--tropical", "1,2,3", "x + y")

    def test_limits(self):
        self.refused(3, "time", "groebner", "--timeout", "0.2", HUGE)
        self.refused(3, "memory", "solve", "--memory", "20", HUGE)
        self.refused(3, "degree", "groebner", "x^9000000*y - 1, x*y^9000000 - x^9000000")


if __name__ == "__main__":
    main()
