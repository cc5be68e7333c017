"""Runs programs under a limit, and measures them."""
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

BENCH = Path(__file__).resolve().parent


class Absent(Exception):
    """The program is not installed."""


class TooSlow(Exception):
    """The program used up the limit on CPU time."""


class Failed(Exception):
    """The program ended with an error."""


@dataclass(frozen=True)
class Run:
    output: str
    seconds: float  # of CPU, on all threads
    wall_seconds: float
    megabytes: float


@dataclass(frozen=True)
class Machine:
    folder: Path  # for inputs and compiled drivers; programs run in it
    limit: float  # CPU seconds

    def compile(self, source: Path, *flags: str) -> str:
        """Builds a C or C++ program if it is out of date. One that does not build lacks its library."""
        binary = self.folder / source.stem
        if not binary.exists() or binary.stat().st_mtime < source.stat().st_mtime:
            compiler = "cc" if source.suffix == ".c" else "c++"
            command = [compiler, "-O2", "-DNDEBUG", str(source), "-o", str(binary), *flags]
            if not shutil.which(compiler) or subprocess.run(command, capture_output=True).returncode:
                raise Absent
        return str(binary)

    def write(self, name: str, text: str) -> str:
        """Makes a file for a program to read, and returns its name."""
        (self.folder / name).write_text(text)
        return name

    def run(self, command: Sequence[str], text: str = "") -> Run:
        """Runs a program with `text` on its standard input."""
        if not shutil.which(command[0]):
            raise Absent
        report = self.folder / "usage.txt"
        report.unlink(missing_ok=True)
        measured = [self.compile(BENCH / "measure.c"), str(report), str(self.limit), *command]
        done = subprocess.run(measured, input=text, capture_output=True, text=True, cwd=self.folder)
        seconds, wall_seconds, kilobytes = map(float, report.read_text().split())
        if seconds >= self.limit:
            raise TooSlow
        if done.returncode:
            raise Failed(done.stderr.strip())
        return Run(done.stdout, seconds, wall_seconds, kilobytes / 1024)
