"""The commands factor, irreducible and roots --mod."""
import json
from fractions import Fraction

from harness import main
from test_cli import Case, run


class Factors(Case):
    def answer(self, *arguments):
        status, out, err = run(*arguments, "--json")
        self.assertEqual((status, err), (0, ""))
        return json.loads(out)

    def factors(self, *arguments):
        answer = self.answer("factor", *arguments)
        return answer["unit"], [tuple(factor.values()) for factor in answer["factors"]]

    def test_each_field_has_its_normal_form(self):
        self.assertEqual(self.factors("(4x - 6y)^2 (1 - y)/3"), ("-4/3", [("2*x - 3*y", 2), ("y - 1", 1)]))
        self.assertEqual(self.factors("--mod", "5", "2x^2 + 2"), ("2", [("x + 2", 1), ("x + 3", 1)]))
        self.assertEqual(self.factors("--field", "t^2 - 2", "t x^2 - 2t"),
                         ("t", [("x - t", 1), ("x + t", 1)]))

    def test_the_generator_avoids_the_variables(self):
        self.assertEqual(self.factors("--absolute", "2a^2 + 1"), ("2", [("a - b", 1, "b^2 + 1/2")]))

    def test_every_method_finds_the_small_field(self):
        for method in ("fastest", "cheze-lecerf", "fac-knap"):
            _, factors = self.factors("--absolute", "--method", method, "y^4+2xy^2+14y^2-7x^2+6x+47")
            self.assertEqual([factor[2] for factor in factors], ["a^2 - 2"])

    def test_conjugates_are_enclosed(self):
        answer = self.answer("factor", "--absolute", "--conjugates", "--digits", "40", "x^2 + 3y^4")
        signs = set()
        for _, term in answer["factors"][0]["conjugates"]:
            low, high = map(Fraction, term["c"]["im"])
            self.assertEqual(term["monomial"], "y^2")
            self.assertLess((low * low - 3) * (high * high - 3), 0)
            self.assertLess(high - low, Fraction(1, 10**40))
            signs.add(low > 0)
        self.assertEqual(signs, {False, True})

    def test_approximate_factors_become_exact(self):
        arguments = ["--absolute", "x^2 + 3y^4", "--from", "x + 1.732I y^2, x - 1.732I y^2", "--tolerance"]
        self.assertEqual(self.factors(*arguments, "1e-3")[1][0][2], "a^2 + 3")
        self.refused(1, "too wide", "factor", *arguments, "0.9")

    def test_irreducible(self):
        for arguments, expected in ((["x^7 + y^7 = 1"], True), (["x^2 + y^2"], False), (["3"], False),
                                    (["--mod", "7", "x^7 + y^7 = 1"], False)):
            self.assertEqual(self.answer("irreducible", *arguments), {"absolutely_irreducible": expected})

    def test_roots_in_a_prime_field(self):
        self.assertEqual(self.answer("roots", "--mod", "7", "(x - 3)^2 (x^2 + 1)"),
                         {"roots": [{"value": "3", "multiplicity": 2}]})

    def test_refusals_name_the_cause(self):
        self.refused(2, "not prime", "factor", "--mod", "15", "x")
        self.refused(2, "denominator", "factor", "--mod", "3", "x/3")
        self.refused(2, "reducible", "factor", "--field", "a^2 - 4", "x")
        self.refused(2, "--field", "factor", "--field", "a^2 -", "x")
        self.refused(2, "--absolute", "factor", "--method", "fac-knap", "x")
        self.refused(2, "fac-knap", "factor", "--absolute", "--method", "best", "x")
        self.refused(1, "zero", "factor", "x - x")


if __name__ == "__main__":
    main()
