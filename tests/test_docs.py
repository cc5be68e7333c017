"""The manual is true: its code runs and prints what it says, and what it names exists.

A transcript is a line "$ command" and the output below it, in which "..." stands for anything and line
breaks are free. A C block is a whole file if it includes a header, and otherwise the body of a function of
`ctx`. Its output is the comment that starts with "Prints:".
"""
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import main

ROOT = Path(__file__).resolve().parent.parent
BUILD = (ROOT / os.environ.get("BUILD", "build")).resolve()
PAGES = {path: path.read_text() for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
API = (ROOT / "curvealg.h").read_text()

TRANSCRIPT = re.compile(r"^    \$ (.*)\n((?:\n*    (?!\$ ).*\n)*)", re.M)
C_BLOCK = re.compile(r"^```c\n(.*?)^```", re.M | re.S)
PRINTS = re.compile(r"/\* Prints:(.*?)\*/", re.S)

PROGRAM = """#include <stdio.h>
#include "curvealg.h"

static void example(curvealg_ctx *ctx) {
%s}

int main(void) {
    curvealg_ctx *ctx = curvealg_ctx_new(NULL);
    example(ctx);
    curvealg_ctx_free(ctx);
    return 0;
}
"""


def found_in_pages(pattern):
    return [(page, match) for page, text in PAGES.items() for match in re.finditer(pattern, text)]


def anchors(text):
    titles = re.findall(r"^#+ (.*)", text, re.M)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


class Code(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def shell(self, command):
        environment = {**os.environ, "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"}
        return subprocess.run(command, shell=True, cwd=self.folder, env=environment, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def compile(self, source, arguments):
        """The include guard makes a program use the library that is already compiled."""
        (self.folder / "main.c").write_text(source)
        flags = f"-Wall -Wextra -Werror -pthread -I{shlex.quote(str(ROOT))}"
        done = self.shell(f"${{CC:-cc}} $CFLAGS {flags} main.c {arguments}")
        self.assertEqual(done.returncode, 0, done.stdout)

    def check_output(self, output, shown):
        pattern = ".*".join(re.escape("".join(piece.split())) for piece in shown.split("..."))
        self.assertTrue(re.fullmatch(pattern, "".join(output.split())), f"the output is:\n{output}")

    def test_transcripts(self):
        transcripts = found_in_pages(TRANSCRIPT)
        self.assertGreater(len(transcripts), 20)
        for page, match in transcripts:
            with self.subTest(page=page.name, command=match[1]):
                done = self.shell(match[1])
                self.check_output(done.stdout, match[2])
                self.assertEqual(done.returncode != 0, match[2].lstrip().startswith("curvealg: "))

    def test_c_blocks(self):
        library = shlex.quote(str(BUILD / "examples/cli/library.o"))
        blocks = found_in_pages(C_BLOCK)
        self.assertGreater(len(blocks), 10)
        for page, match in blocks:
            with self.subTest(page=page.name, code=match[1][:60]):
                source = match[1] if "#include" in match[1] else PROGRAM % match[1]
                if "int main(" not in source:
                    self.compile(source, "-fsyntax-only -Wno-unused-function")
                    continue
                self.compile(source, f"-DCURVEALG_IMPL_H {library} -lmpfr -lgmp -lm")
                done, shown = self.shell("./a.out"), PRINTS.search(source)
                self.assertTrue(shown and done.returncode == 0, f"the output is:\n{done.stdout}")
                self.check_output(done.stdout, re.sub(r"\n *\* ", "\n", shown[1]))


class References(unittest.TestCase):
    def test_links_lead_somewhere(self):
        for page, match in found_in_pages(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)"):
            with self.subTest(page=page.name, link=match[0]):
                target = page.parent / match[1] if match[1] else page
                self.assertTrue(target.exists())
                if match[2]:
                    self.assertIn(match[2], anchors(target.read_text()))

    def test_named_files_exist(self):
        for page, match in found_in_pages(r"`((?:src|tests|examples|bench|docs)/[\w./-]*)`"):
            with self.subTest(page=page.name):
                self.assertTrue((ROOT / match[1]).exists(), match[1])

    def test_named_functions_exist(self):
        """A name that ends in an underscore is a prefix."""
        for page, match in found_in_pages(r"`(curvealg_(?!impl)\w+)"):
            with self.subTest(page=page.name):
                ending = "" if match[1].endswith("_") else r"\b"
                self.assertTrue(re.search(match[1] + ending, API), match[1])

    def test_the_readme_lists_every_page(self):
        listed = set(re.findall(r"\]\(docs/([\w-]+\.md)", PAGES[ROOT / "README.md"]))
        self.assertEqual(listed, {page.name for page in (ROOT / "docs").glob("*.md")})


if __name__ == "__main__":
    main()
