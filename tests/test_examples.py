"""Each example prints what its opening comment says."""
import os
import re
import subprocess
import unittest
from pathlib import Path

from harness import main

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("BUILD", "build"))


def promised_output(source):
    """The indented lines after "It prints:", or None."""
    block = re.search(r"It[\s*]+prints:\n[ *]*\n((?:(?: \* )?    .*\n)+)", source.read_text())
    return block and re.sub(r"(?m)^( \* )?    ", "", block[1])


class Examples(unittest.TestCase):
    def test_outputs(self):
        other_tests = "".join(path.read_text() for path in ROOT.glob("tests/test_cli*.py"))
        for source in sorted(ROOT.glob("examples/*.c")):
            with self.subTest(source.name):
                expected = promised_output(source)
                if expected is None:
                    self.assertRegex(other_tests, rf'examples/{source.stem}"|example\("{source.stem}"')
                else:
                    output = subprocess.check_output(BUILD / "examples" / source.stem, text=True)
                    self.assertEqual(output, expected)


if __name__ == "__main__":
    main()
