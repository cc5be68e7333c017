"""The p-adic commands and examples."""
import json
import os
import subprocess
import unittest
from pathlib import Path

from harness import main

BUILD = Path(os.environ.get("BUILD", "build"))


def run(*arguments):
    done = subprocess.run([BUILD / "curvealg", *arguments], capture_output=True, text=True, input="")
    return done.returncode, done.stdout + done.stderr


def example(name):
    return subprocess.check_output([BUILD / "examples" / name], text=True)


class Commands(unittest.TestCase):
    def values(self, *arguments):
        status, out = run(*arguments, "--json")
        self.assertEqual(status, 0, out)
        return [(entry["value"], entry["precision"]) for entry in json.loads(out)["values"]]

    def test_matrices(self):
        a, ring = "[[2, 4, 4], [-6, 6, 12], [10, -4, -16]]", ["--padic", "2", "--precision", "6"]
        self.assertEqual(run("matrix", "det", *ring, a), (0, "112 + O(2^8)\n"))
        self.assertEqual(json.loads(run("matrix", *ring, "smith", a, "--json")[1]), {"valuations": [1, 1, 2]})
        self.assertEqual(self.values("matrix", "solve", *ring, "[[2]]", "[[1]]"), [("1/2", 4)])
        charpoly = self.values("matrix", "charpoly", *ring, "[[0, 1], [-1, 0]]")
        self.assertEqual(charpoly, [("1", 6), ("0", 6), ("1", None)])

    def test_a_charpoly_gains_the_small_and_the_large_smith_valuations(self):
        for gain in (3, 40):
            a = f"[[1, 0, 0], [0, {2**gain}, 0], [0, 0, {2**(gain + 1)}]]"
            charpoly = self.values("matrix", "charpoly", "--padic", "2", "--precision", "100", a)
            self.assertEqual([precision for _, precision in charpoly], [100 + gain, 100, 100, None])

    def test_roots(self):
        roots = self.values("roots", "--padic", "7", "--precision", "3", "x^2 (x^2 - 2) (7x - 1)^2")
        self.assertEqual(roots, [("1/7", 3), ("108", 3), ("235", 3), ("0", None)])

    def test_the_exponential_series_is_not_integral(self):
        y = self.values("ode", "--padic", "2", "--precision", "8", "--order", "3", "1", "1 + y")
        self.assertEqual(y, [("0", None), ("1", 8), ("1/2", 7)])

    def test_refusals(self):
        coarse = ["--padic", "2", "--precision", "4", "[[1, 1], [1, 17]]"]
        for status, cause, *arguments in [
                (1, "may be singular", "matrix", "inverse", *coarse),
                (1, "too few digits", "matrix", "smith", *coarse),
                (1, "zero polynomial", "roots", "--padic", "5", "0"),
                (2, "needs an operation", "matrix", "--padic", "5"),
                (2, "--padic", "matrix", "det", "[[1]]"),
                (2, "prime", "matrix", "det", "--padic", "6", "[[1]]"),
                (2, "square", "matrix", "det", "--padic", "5", "[[1, 2]]"),
                (2, "two matrices", "matrix", "solve", "--padic", "5", "[[1]]"),
                (2, "line 1, column 11", "matrix", "det", "--padic", "5", "[[1, 2],[3]]")]:
            found, out = run(*arguments)
            self.assertEqual((found, cause in out), (status, True), out)


class Examples(unittest.TestCase):
    def test_the_adaptive_method_loses_nothing(self):
        out = example("padic_adaptive")
        self.assertIn("Somos-4, adaptive: 91949159812699 + O(5^20)", out)
        self.assertIn(f"Arrangements, adaptive: {19 * 18 * 17 % 2**12} + O(2^12)", out)

    def test_points_keep_their_digits(self):
        self.assertIn(f"P + 20 Q - 20 Q: [{7**10 - 2} + O(7^10), 3 + O(7^10)]", example("padic_elliptic"))

    def test_the_isogeny_is_that_of_velu(self):
        self.assertIn("1, -24, 2160, 100224, -2156544, 24634368", example("padic_isogeny"))


if __name__ == "__main__":
    main()
