"""The two headers are current, layered, and good guests in any C or C++ program."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import main

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = "base ring poly extension roots factor puiseux curve monodromy padic ideal surface io".split()
STRICT = "-Wall -Wextra -Wpedantic -Wshadow -Werror -fsyntax-only".split()
LIBRARY = '#define CURVEALG_IMPLEMENTATION\n#include "curvealg.h"\n'
API, JOINED = ((ROOT / name).read_text() for name in ("curvealg.h", "curvealg_impl.h"))

MAIN = LIBRARY + """#include "f7.h"

int degree_of_gcd(curvealg_ctx *ctx);

int main(void) {
    curvealg_ctx *ctx = curvealg_ctx_new(NULL);
    curvealg_poly *f = NULL;
    curvealg_topology *shape = NULL;
    int failed = curvealg_poly_parse(ctx, &f, "y^2 = x^3 - x", NULL) ||
                 curvealg_topology_compute(ctx, &shape, f, NULL) ||
                 curvealg_topology_components(shape) != 2 || degree_of_gcd(ctx) != 1;
    curvealg_ctx_free(ctx);
    return failed;
}
"""

# Modulo 7, x^2 - 2 and 2x - 6 share the root 3.
SECOND_UNIT = """#include "f7.h"

int degree_of_gcd(curvealg_ctx *ctx) {
    static const int parabola[] = {5, 0, 1}, line[] = {1, 2};
    f7_poly *f = NULL, *g = NULL;
    if (f7_poly_from_coefficients(ctx, &f, NULL, 3, parabola) ||
        f7_poly_from_coefficients(ctx, &g, NULL, 2, line) || f7_poly_gcd(ctx, &f, f, g))
        return -1;
    return (int)f7_poly_length(f) - 1;
}
"""


def run(*command, text="", folder=ROOT):
    done = subprocess.run(command, input=text, capture_output=True, text=True, cwd=folder)
    if done.returncode:
        raise AssertionError(f"{' '.join(command)} failed:\n{done.stderr[:3000]}")
    return done.stdout


def documented_backend():
    return re.search(r"```c\n(.*?)```", (ROOT / "docs/backends.md").read_text(), re.S)[1]


class Sources(unittest.TestCase):
    def test_the_joined_header_is_current(self):
        """make refreshes the working copy, so in a repository it is the commit that counts."""
        with tempfile.TemporaryDirectory() as copy:
            export = ["sh", "-c", 'git archive HEAD src curvealg_impl.h | tar -xf - -C "$0"', copy]
            subprocess.run(export, cwd=ROOT, capture_output=True)
            folder = Path(copy) if os.listdir(copy) else ROOT
            joined = run("awk", "-f", "src/join.awk", "src/all.h", folder=folder)
            self.assertTrue(joined == (folder / "curvealg_impl.h").read_text(), "run make, and commit")

    def test_every_source_is_joined(self):
        for path in (ROOT / "src").glob("*/*"):
            self.assertTrue(f"= {path.relative_to(ROOT)} =" in JOINED, f"nothing includes {path}")

    def test_the_page_on_the_theses_names_what_exists(self):
        page = (ROOT / "docs/theses.md").read_text()
        for name in re.findall(r"`((?:curvealg|CURVEALG)_\w+)`", page):
            self.assertTrue(re.search(rf"\b{name}\b", API), f"curvealg.h has no {name}")
        for path in re.findall(r"`(\w+/\w+\.(?:h|inc|c))`", page):
            self.assertTrue((ROOT / "src" / path).exists() or (ROOT / path).exists(), f"there is no {path}")

    def test_a_folder_includes_only_those_above_it(self):
        for path in (ROOT / "src").glob("*/*"):
            allowed = FOLDERS[:FOLDERS.index(path.parent.name)]
            for folder in re.findall(r'#include "\.\./(\w+)/', path.read_text()):
                self.assertIn(folder, allowed, path)


class Compilation(unittest.TestCase):
    def check_syntax(self, source, *flags, compiler="cc"):
        run(compiler, *STRICT, "-I.", *(flags or ["-std=c99", "-xc"]), "-", text=source)

    def test_the_switches_build(self):
        """All at once; `.ci/run switches` takes them one by one."""
        parts = set(re.findall(r"(?:ifn?def |defined\()(CURVEALG_NO_\w+)", API + JOINED))
        self.assertIn("CURVEALG_NO_SIMD", parts)
        switches = ["CURVEALG_STATIC", "CURVEALG_THREADS", *parts]
        self.check_syntax("".join(f"#define {name}\n" for name in switches) + LIBRARY)

    @unittest.skipUnless(shutil.which("c++"), "there is no C++ compiler")
    def test_it_is_cpp_too(self):
        source = "#define CURVEALG_THREADS\n" + LIBRARY + documented_backend()
        self.check_syntax(source, "-std=c++17", "-xc++", compiler="c++")

    def test_the_hosts_macros_do_no_harm(self):
        """Those of complex.h, windows.h, curses.h, FLINT and PARI, and any constant in capitals."""
        code = "".join(re.findall(r"enum \{.*?\}", re.sub(r"/\*.*?\*/", "", JOINED, flags=re.S), re.S))
        constants = set(re.findall(r"\b(?!CVA_|CURVEALG_)([A-Z][A-Z_0-9]+) = ", code))
        objects = "near far small ulong slong".split() + sorted(constants)
        functions = "min max coeff concat lg typ expo addmul clear".split()
        self.assertTrue(constants)
        self.check_syntax("#include <complex.h>\n" + "".join(f"#define {name} @\n" for name in objects)
                          + "".join(f"#define {name}(...) @\n" for name in functions) + LIBRARY
                          + "".join(f"#ifndef {name}\n#error\n#endif\n" for name in objects + functions))

    def test_only_public_macros_remain(self):
        ours = set(re.findall(r"^# *define (\w+)", API + JOINED, re.M))
        for source in LIBRARY, LIBRARY + documented_backend(), documented_backend():
            remaining = set(re.findall(r"#define (\w+)", run("cc", "-I.", "-dM", "-E", "-", text=source)))
            self.assertIn("CURVEALG_VERSION", remaining)
            self.assertEqual({name for name in remaining & ours if not name.startswith("CURVEALG_")}, set())
            self.assertEqual({name for name in remaining if name.startswith("CURVEALG_BACKEND")}, set())

    def test_a_bad_backend_is_told_why(self):
        for old, new, complaint in [("VERSION 1", "VERSION 2", "only CURVEALG_BACKEND_VERSION 1"),
                                    ("BACKEND_MUL", "BACKEND_TIMES", "needs CURVEALG_BACKEND_SET_SI"),
                                    ("BACKEND_DEGREE", "BACKEND_CLEAR", "or none")]:
            with self.assertRaisesRegex(AssertionError, complaint):
                self.check_syntax(documented_backend().replace(old, new))


class VendoredCopy(unittest.TestCase):
    """A program of two units that sees only the two headers, and is built with no flag."""

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        files = {"curvealg.h": API, "curvealg_impl.h": JOINED, "f7.h": documented_backend(), "main.c": MAIN,
                 "second.c": SECOND_UNIT}
        for name, text in files.items():
            (cls.folder / name).write_text(text)
        run("cc", "-c", "main.c", folder=cls.folder)
        table = run("nm", "-f", "sysv", "main.o", folder=cls.folder)
        rows = [[cell.strip() for cell in line.split("|")] for line in table.splitlines() if "|" in line]
        cls.symbols = [(row[0], row[2], row[-1]) for row in rows]  # name, class and section

    def test_it_links_and_runs(self):
        run("cc", "main.o", "second.c", "-lmpfr", "-lgmp", "-lm", folder=self.folder)
        run("./a.out", folder=self.folder)

    def test_exactly_the_api_is_exported(self):
        exported = {name for name, kind, _ in self.symbols if kind.isupper() and kind != "U"}
        declared = set(re.findall(r"^CURVEALG_API [^(;]*?(curvealg_\w+)\(", API, re.M))
        self.assertEqual({name for name in exported if not name.startswith("f7_poly_")}, declared | {"main"})

    def test_private_names_have_the_prefix(self):
        """A static inside a function has a dot in its name."""
        private = {name for name, kind, _ in self.symbols if kind.islower() and "." not in name}
        self.assertIn("cva_fail", private)
        self.assertEqual({name for name in private if not name.lower().startswith("cva_")}, set())

    def test_no_global_is_writable(self):
        writable = re.compile(r"\.t?(bss|data)(?!\.rel\.ro)|\*COM\*")
        self.assertEqual([name for name, _, section in self.symbols if writable.match(section)], [])

    def test_it_neither_prints_nor_exits(self):
        rude = re.compile(r"_*(v?f?printf|f?puts|fwrite|putchar|exit|abort|getenv|s?rand|gmp_set_memory_f.*)")
        needed = [name for name, kind, _ in self.symbols if kind == "U"]
        self.assertIn("malloc", needed)
        self.assertEqual([name for name in needed if rude.fullmatch(name)], [])


if __name__ == "__main__":
    main()
