"""The last commit as others get it: a tarball, an installation, a CMake dependency. `.ci/run packages` runs
this with what it needs. Everything is built outside the checkout, and unoptimized, which is quick."""
import json
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import main
from test_layout import API, ROOT, run

VERSION = re.search(r'define CURVEALG_VERSION "(.*)"', API)[1]
PREFIX = "/opt/curvealg"
FOLIUM = "<!-- 3 faces -->"


def scratch_folder(case):
    folder = Path(tempfile.mkdtemp())
    case.addClassCleanup(shutil.rmtree, folder)
    return folder


class Tarball(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = scratch_folder(cls)
        run("make", "dist", f"BUILD={folder}")
        run("tar", "-xzf", f"curvealg-{VERSION}.tar.gz", folder=folder)
        cls.sources, cls.stage = folder / f"curvealg-{VERSION}", folder / "a stage"
        cls.root = Path(f"{cls.stage}{PREFIX}")
        cls.make("install", cls.stage)

    @classmethod
    def make(cls, target, stage):
        return run("make", "-s", target, "CC=clang", "CFLAGS=-Werror", f"PREFIX={PREFIX}", f"DESTDIR={stage}",
                   folder=cls.sources)

    def files(self, stage):
        paths = filter(Path.is_file, stage.rglob("*"))
        return sorted(str(path.relative_to(f"{stage}{PREFIX}")) for path in paths)

    def test_the_demo_runs(self):
        self.assertIn("5 faces", self.make("demo", ""))
        self.assertIn("</svg>", (self.sources / "build/demo.svg").read_text())

    def test_what_is_installed_and_removed(self):
        stage = self.stage.with_name("another")
        self.make("install", stage)
        self.assertEqual(self.files(stage), ["bin/curvealg", "include/curvealg.h", "include/curvealg_impl.h",
                                             "share/man/man1/curvealg.1", "share/pkgconfig/curvealg.pc"])
        self.make("uninstall", stage)
        self.assertEqual(self.files(stage), [])

    def test_the_command_runs(self):
        shape = json.loads(run(str(self.root / "bin/curvealg"), "topology", "--json", "y^2 = x^3 - x"))
        self.assertEqual((shape["components"], shape["faces"]), (2, 3))

    def test_pkg_config_builds_a_program(self):
        query = ["env", f"PKG_CONFIG_PATH={self.root}/share/pkgconfig", "pkg-config", "curvealg"]
        self.assertEqual(run(*query, "--modversion").strip(), VERSION)
        self.assertEqual(run(*query, "--variable=prefix").strip(), PREFIX)
        flags = run(*query, "--cflags", "--libs").split()
        flags = [flag.replace(PREFIX, str(self.root)) for flag in flags]
        run("tcc", "topology.c", "-o", "folium", *flags, folder=self.sources / "examples")
        self.assertTrue(run(str(self.sources / "examples/folium")).startswith(FOLIUM))

    def test_the_man_page_has_every_option(self):
        page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "share/man/man1/curvealg.1"],
                              cwd=self.root, capture_output=True, text=True, check=True)
        self.assertEqual(page.stderr, "")
        tool = str(self.root / "bin/curvealg")
        commands = re.findall(r"^  (\w+) ", run(tool, "--help"), re.M)
        self.assertIn("topology", commands)
        for name in commands:
            self.assertRegex(page.stdout, rf"\n +{name} \[options\]")
            for option in re.findall(r"^  (-.*)", run(tool, name, "--help"), re.M):
                self.assertIn("".join(option.split()), "".join(page.stdout.split()))


class CMake(unittest.TestCase):
    def test_fetch_content(self):
        folder = scratch_folder(self)
        shutil.copy(ROOT / "examples/cmake/CMakeLists.txt", folder)
        commit = run("git", "rev-parse", "HEAD").strip()
        run("cmake", "-B", "build", "-DCMAKE_C_COMPILER=clang", f"-DCURVEALG_URL={ROOT.as_uri()}",
            f"-DCURVEALG_TAG={commit}", folder=folder)
        run("cmake", "--build", "build", folder=folder)
        self.assertTrue(run(str(folder / "build/folium")).startswith(FOLIUM))


if __name__ == "__main__":
    main()
