"""The library among other compilers, libraries and languages. `.ci/run hosts` runs this."""
import re
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

from harness import main
from test_examples import promised_output
from test_layout import API, JOINED, LIBRARY, ROOT, STRICT, documented_backend, run

LIBS = ["-lmpfr", "-lgmp", "-lm"]
PARTS = re.findall(r"^ \* +(CURVEALG_NO_\w+)  ", API, re.M)
NEIGHBOURS = {
    "FLINT": [f"flint/{name}.h" for name in "flint fmpz_poly fmpq_mpoly nmod_mat fq_poly padic".split()],
    "PARI": ["pari/pari.h"],
    "the C library": "complex.h tgmath.h iso646.h unistd.h signal.h termios.h sys/param.h".split(),
}

# All that the library may ask of the C library, besides <math.h> and <string.h>.
C_FUNCTIONS = """malloc free qsort abs labs _setjmp longjmp gettimeofday clock_gettime fegetenv fesetenv
    _GLOBAL_OFFSET_TABLE_""".split()

STATIC_UNIT = "#define CURVEALG_STATIC\n" + LIBRARY + """
size_t real_roots_in_%(unit)s(const char *text) {
    curvealg_ctx *ctx = curvealg_ctx_new(NULL);
    curvealg_poly *f = NULL;
    size_t count = 0;
    if (!curvealg_poly_parse(ctx, &f, text, NULL))
        curvealg_poly_count_real_roots(ctx, &count, f, NULL);
    curvealg_ctx_free(ctx);
    return count;
}
"""

STATIC_MAIN = """#include <stddef.h>
size_t real_roots_in_first(const char *), real_roots_in_second(const char *);
int main(void) { return real_roots_in_first("x^2 = 2") != 2 || real_roots_in_second("x^3 = x") != 3; }
"""

NO_MALLOC = "#include <stddef.h>\nvoid *malloc(size_t bytes) { (void)bytes; __builtin_trap(); }\n"


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return str(self.folder / name)

    def build(self, *command, output="a.out"):
        run(*command, "-I.", "-o", str(self.folder / output), *([] if "-c" in command else LIBS))
        return str(self.folder / output)

    def symbols(self, path, *flags):
        return set(run("nm", "--format=just-symbols", *flags, path).split())


class Compilers(Case):
    def test_no_warning_in_any_dialect(self):
        dialects = [("gcc", "c", "c99 c2x"), ("clang", "c", "c99 c2x"), ("g++", "c++", "c++11 c++20"),
                    ("clang++", "c++", "c++11 c++20")]
        for compiler, language, standards in dialects:
            for standard, switch in zip(standards.split(), ["CURVEALG_THREADS", "CURVEALG_STATIC"]):
                with self.subTest(compiler=compiler, standard=standard):
                    run(compiler, *STRICT, "-I.", f"-std={standard}", f"-D{switch}", "-x", language, "-",
                        text=LIBRARY + documented_backend())

    def test_tcc(self):
        """It has 64-bit limbs, but neither __int128 nor vectors."""
        tests = run("make", "-s", "test", "CC=tcc", "CFLAGS=", "WARNINGS=-Wall -Werror", "DEPENDS=",
                    "SCRIPTS=", f"BUILD={self.folder}", "T=host modular resultant groebner real_roots")
        self.assertRegex(tests, r"\d+ passed, 0 failed")

    def test_each_switch_leaves_what_it_declares(self):
        for switches in [[name] for name in PARTS] + [PARTS]:
            with self.subTest(switches):
                flags = [f"-D{name}" for name in switches]
                header = run("gcc", "-E", *flags, "curvealg.h")
                unit = self.build("tcc", "-c", *flags, self.write("unit.c", LIBRARY))
                self.assertEqual(self.symbols(unit, "--extern-only", "--defined-only"),
                                 set(re.findall(r"extern [^(;]*?(curvealg_\w+)\(", header)))
                self.assertEqual([name for name in self.symbols(unit, "-u") if "cva_" in name], [])


class Neighbours(Case):
    def test_headers_before_and_after(self):
        for name, headers in NEIGHBOURS.items():
            theirs = "".join(f"#include <{header}>\n" for header in headers)
            for order, source in ("before", theirs + LIBRARY), ("after", LIBRARY + theirs):
                with self.subTest(f"{name} {order}"):
                    run("gcc", *STRICT, "-I.", "-DCURVEALG_THREADS", "-xc", "-",
                        text=source + documented_backend())

    def test_no_type_or_constant_takes_a_hosts_name(self):
        """After the library, the host declares each word in it that has no prefix and is not the system's."""
        def words(source):
            code = run("gcc", "-I.", "-E", "-P", "-DCURVEALG_THREADS", "-DCURVEALG_NO_SIMD", "-", text=source)
            return set(re.findall(r"\b[A-Za-z]\w*", re.sub(r"'(\\.|.)'|\"(\\.|[^\"])*\"", "", code)))

        system = "".join(re.findall(r"^#include <(?!immintrin|fenv).*>\n", API + JOINED, re.M))
        keywords = "break case continue default do else for goto if inline return switch while volatile"
        names = words(LIBRARY) - words(system) - set(keywords.split())
        names = [name for name in names if not re.match(r"cva_|curvealg_", name, re.I)]
        self.assertIn("degree", names)
        run("gcc", "-I.", "-fsyntax-only", "-w", "-DCURVEALG_THREADS", "-xc", "-",
            text=LIBRARY + "".join(f"union {name} {{ int a; }} {name};\n" for name in names))

    def test_two_static_copies_in_one_program(self):
        units = [self.build("clang", "-c", *flags, self.write(f"{unit}.c", STATIC_UNIT % {"unit": unit}),
                            output=f"{unit}.o")
                 for unit, flags in [("first", []), ("second", [f"-D{name}" for name in PARTS])]]
        self.assertEqual(self.symbols(units[0], "--extern-only", "--defined-only"), {"real_roots_in_first"})
        run(self.build("clang", self.write("main.c", STATIC_MAIN), *units))


class SmallDevice(Case):
    """Built for 32-bit ARM, where including <stdio.h> is an error."""

    def setUp(self):
        super().setUp()
        self.write("stdio.h", "#error there is no stdio\n")
        self.compiler = ["arm-linux-gnueabihf-gcc", f"-I{self.folder}"]

    def test_the_library_needs_little_of_the_c_library(self):
        unit = self.build(*self.compiler, "-c", "-DCURVEALG_NO_STDIO", self.write("unit.c", LIBRARY))
        others = re.compile(r"__gmp[nzq]_|mpfr_|__aeabi_")
        needed = {name for name in self.symbols(unit, "-u") if not others.match(name)}
        self.assertIn("longjmp", needed)
        headers = run(*self.compiler, "-std=c99", "-E", "-",
                      text="#include <math.h>\n#include <string.h>\n")
        self.assertEqual(needed - {*C_FUNCTIONS, *re.findall(r"(\w+) \(", headers)}, set())

    def test_the_example_needs_no_malloc_and_little_stack(self):
        source = ROOT / "examples/embedded.c"
        program = self.build(*self.compiler, "-Os", "-DCURVEALG_STATIC", str(source),
                             self.write("no_malloc.c", NO_MALLOC))
        self.assertEqual(run("qemu-arm", "-s", "131072", program), promised_output(source))


class Languages(Case):
    def test_cpp(self):
        source = ROOT / "examples/cpp.cpp"
        program = self.build("clang++", "-std=c++11", *STRICT[:-1], str(source), "-lgmpxx")
        self.assertEqual(run(program), promised_output(source))

    def test_python_and_cpp_call_the_library_compiled_as_c(self):
        library = self.build("clang", "-shared", "-fPIC", self.write("unit.c", LIBRARY), output="curvealg.so")
        script, source = ROOT / "examples/python.py", ROOT / "examples/cpp.cpp"
        self.assertEqual(run(sys.executable, str(script), library), promised_output(script))
        program = self.build("g++", *STRICT[:-1], "-DCURVEALG_IMPL_H", str(source), library, "-lgmpxx")
        self.assertEqual(run(program), promised_output(source))


if __name__ == "__main__":
    main()
