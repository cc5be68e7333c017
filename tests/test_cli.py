"""The command's frame: input, options, failures, batches and limits."""
import json
import os
import pty
import select
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import main

TOOL = str(Path(os.environ.get("BUILD", "build"), "curvealg").resolve())
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}

# A short input whose resultant takes far longer than any limit below.
SLOW = "(x + 2y + 3)^120 + y^121 + 5, (3x - y + 2)^120 + x"


def run(*arguments, data=b""):
    done = subprocess.run([TOOL, *arguments], input=data, capture_output=True, timeout=60)
    return done.returncode, done.stdout.decode(), done.stderr.decode(errors="replace")


def next_line(stream):
    if not select.select([stream], [], [], 30)[0]:
        raise TimeoutError("no output")
    return stream.readline()


class Case(unittest.TestCase):
    def polys(self, *arguments, data=b""):
        status, out, err = run(*arguments, "--json", data=data)
        self.assertEqual((status, err), (0, ""))
        return json.loads(out)["polys"]

    def refused(self, expected, cause, name, *arguments, data=b""):
        status, out, err = run(name, "--json", *arguments, data=data)
        error = json.loads(out)["error"]
        self.assertEqual(status, expected, err)
        self.assertIn(cause, error["message"])
        self.assertTrue(err.startswith("curvealg: "))
        return error

    def start(self, *arguments, **streams):
        process = subprocess.Popen([TOOL, *arguments], bufsize=0, **{**PIPES, **streams})
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process


class Input(Case):
    def test_arguments_standard_input_and_files_agree(self):
        expected = ["-x^2 + 2", "x*y"]
        self.assertEqual(self.polys("expand", "-x^2+2 # first", "x y"), expected)
        self.assertEqual(self.polys("expand", data="2−x², xy".encode()), expected)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "input.txt")
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
                path.write_bytes("2 – x²,\r\nx·y\r\n".encode(encoding))
                self.assertEqual(self.polys("expand", "-f", str(path)), expected)

    def test_an_argument_never_continues_the_one_before(self):
        self.assertEqual(self.polys("expand", "x", "-y"), ["x", "-y"])
        self.refused(2, "line 1, column 4", "expand", "x +", "y")

    def test_options_stand_anywhere(self):
        self.assertEqual(self.polys("expand", "x - y/2", "--vars=y,x", "--mod", "2^3-1"), ["3*y + x"])
        self.assertEqual(self.polys("expand", "--mod", str(2**64 - 59), "-1"), [str(2**64 - 60)])
        self.assertEqual(run("expand", "--", "--x")[1], "x\n")

    def test_output_can_be_read_again(self):
        out = run("expand", "(x - 1/3)^5", "-(y + x)^2")[1]
        self.assertEqual(run("expand", data=out.encode())[1], out)

    def test_people_see_the_input_first(self):
        self.assertEqual(run("resultant", "x2+y2=1", "y=x")[1],
                         "Input in x, y:\n  x^2 + y^2 - 1\n  -x + y\n\n"
                         "Resultant with respect to y:\n2*x^2 - 1\n")
        self.assertIn("+ ... (degree 20, 231 terms)\n", run("resultant", "(x+y+1)^20", "y")[1])

    def test_a_curve_in_one_variable_is_shown_in_its_plane(self):
        for text in ("y^2=1", "x^2=1"):
            self.assertTrue(run("topology", text)[1].startswith("Input in x, y: "))

    def test_resultants(self):
        self.assertEqual(self.polys("resultant", "--eliminate", "t", "t^2 - x", "t^3 - y"), ["-x^3 + y^2"])
        self.assertEqual(self.polys("resultant", "--mod", "5", "x^2 + 1", "x - 2"), ["0"])
        self.refused(2, "'t' is not a variable", "resultant", "--eliminate", "t", "x", "y")
        self.refused(2, "needs 2 polynomials", "resultant", "x")


class Files(Case):
    """Files as editors, Windows and pipes hand them over."""
    SAMPLES = {
        "curve.txt": ("# a conic\nx^2 + y^2 =\n 2.5\n", ["x^2 + y^2 - 5/2"]),
        "system.ms": ("y, x\n7\nx^2 - y,\nx*y\n", ["6*y + x^2", "y*x"]),
        "old.pol": ("dri\n0\n2\n-6\n0\n1\n", ["x^2 - 6"]),
        "new.pol": ("Real;\nDegree = 2;\nSparse;\n\n2 1\n0 -1.5\n", ["x^2 - 3/2"]),
    }

    def test_every_variant_reads_alike(self):
        with tempfile.TemporaryDirectory() as folder:
            for name, (text, expected) in self.SAMPLES.items():
                variants = [text.encode(), text.rstrip().encode("utf-8-sig"), text.encode("utf-16-le"),
                            text.replace("\n", "\r\n").encode("utf-16"), text.replace("\n", "\r").encode(),
                            ("\n" + text.replace("\n", " \t\n\n")).encode()]
                for data in variants:
                    path = Path(folder, name.upper())
                    path.write_bytes(data)
                    self.assertEqual(self.polys("expand", "-f", str(path)), expected, data)
                    self.assertEqual(self.polys("expand", data=data), expected, data)
                path.write_bytes(b"\n")
                self.refused(2, "the input is empty", "expand", "-f", str(path))

    def test_a_pol_file_is_reduced_too(self):
        self.assertEqual(self.polys("expand", "--mod", "5", data=b"drq 0 1  -1 2  7 1"), ["2*x + 2"])

    def test_a_title_stays_text(self):
        with tempfile.TemporaryDirectory() as folder:
            path, text = Path(folder, "picture.svg"), "y = x² (* </text><a> & \x1b \uffff *)"
            self.assertEqual(run("plot", "--svg", str(path), data=text.encode())[0], 0)
            labels = [node.text for node in ElementTree.parse(path).iter()]
            self.assertIn("y = x² (* </text><a> &     *)", labels)


class Failures(Case):
    def test_a_syntax_error_shows_its_place(self):
        self.assertEqual(run("expand", data="x +\r\n\ty² ? 1".encode()),
                         (2, "", "curvealg: line 2, column 5: '?' has no meaning in a formula\n"
                                 "   y² ? 1\n      ^\n"))
        shown, caret = run("expand", "x + " * 100 + "?" + " + x" * 100)[2].splitlines()[1:]
        self.assertEqual(shown.index("?"), caret.index("^"))
        error = self.refused(2, "never closed", "expand", "x*(y")
        self.assertEqual((error["code"], error["line"], error["column"]), ("syntax", 1, 3))

    def test_usage(self):
        self.refused(2, "not a command", "expnad")
        self.refused(2, "unknown option '--jsno'", "expand", "--jsno")
        self.refused(2, "--eliminate does not apply to 'expand'", "expand", "--eliminate", "y", "x")
        self.refused(2, "--mod needs a value", "expand", "x", "--mod")
        self.refused(2, "twice", "expand", "x", "--mod", "3", "--mod", "5")
        self.refused(2, "not prime", "expand", "x", "--mod", "15")
        self.refused(2, "cannot be used with input", "expand", "x", "-f", "file")
        for option, value in (("--mod", str(2**64 + 13)), ("--mod", "-7"), ("--threads", "0"),
                              ("--memory", "1.5"), ("--seed", ""), ("--timeout", "nan"), ("--timeout", "0")):
            self.refused(2, option + " needs", "expand", "x", option, value)

    def test_any_name_stays_text_in_json(self):
        self.refused(2, "'no\"\\\né\xff'", "expand", "-f", b"no\"\\\n\xc3\xa9\xff")
        self.refused(2, "cannot read", "expand", "-f", ".")
        self.refused(2, "not text", "expand", data=b"\x7fELF\x02\x01\x00\x00")

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a full device")
    def test_a_write_error_is_reported(self):
        with open("/dev/full", "wb") as full:
            process = self.start("expand", "x", stdout=full)
            self.assertIn(b"cannot write", next_line(process.stderr))
            self.assertEqual(process.wait(), 2)

    def test_every_command_has_help_whose_examples_name_it(self):
        status, out, _ = run("--help")
        names = [line.split()[0] for line in out.split("Commands:\n")[1].split("\n\n")[0].splitlines()]
        self.assertEqual((status, "expand" in names, run()[0]), (0, True, 2))
        for name in names:
            self.assertIn(f"\n  curvealg {name} ", run(name, "--help")[1])
        self.assertRegex(run("--version")[1], r"^curvealg \d+\.\d+")


class Limits(Case):
    def test_sizes(self):
        self.refused(3, "terms", "expand", "(x+y+1)^100000")
        self.refused(3, "nested", "expand", data=b"(" * 1000000)
        self.refused(3, "nested", "expand", data=b"-" * 1000000)

    def test_memory(self):
        error = self.refused(3, "memory", "expand", "--memory", "2", "(x+y+1)^400")
        self.assertEqual(error["code"], "no_memory")
        self.refused(3, "memory", "expand", "--memory", "2", "+".join(f"2^999999x^{i}" for i in range(99)))
        self.assertEqual(self.polys("expand", "--memory", "2", "(x+1)^2"), ["x^2 + 2*x + 1"])

    def test_long_input(self):
        self.assertEqual(self.polys("expand", data=b"+x*y-2" * 50000), ["50000*x*y - 100000"])
        self.assertEqual(self.polys("expand", "--vars", "x,y", data=b"xy" * 200000), ["x^200000*y^200000"])

    def test_time(self):
        self.assertEqual(self.refused(3, "time", "resultant", "--timeout", "0.05", SLOW)["code"], "timeout")

    def test_the_time_limit_covers_waiting_for_input(self):
        process = self.start("expand", "--json", "--timeout", "0.01")
        self.assertEqual(json.loads(next_line(process.stdout))["error"]["code"], "timeout")
        self.assertEqual(process.wait(), 3)

    def test_progress_on_a_terminal_and_ctrl_c(self):
        master, slave = pty.openpty()
        with open(master, "rb", buffering=0) as terminal, open(slave, "wb") as screen:
            process = self.start("resultant", "--json", "--threads", "1", SLOW, stderr=screen,
                                 env={**os.environ, "TERM": "xterm"},
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            self.assertTrue(select.select([terminal], [], [], 30)[0])
            self.assertRegex(terminal.read(100), rb"^\r\d+ s, ")
            process.send_signal(signal.SIGINT)
            self.assertEqual(json.loads(next_line(process.stdout))["error"]["code"], "cancelled")
            self.assertEqual(process.wait(), -signal.SIGINT)


class Batches(Case):
    def test_one_line_out_for_each_line_in(self):
        for encoding, end in (("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r"),
                              ("utf-16-le", "\n"), ("utf-16-be", "\n"), ("utf-32", "\n"),
                              ("utf-32-be", "\r")):
            lines = end.join(["x²", "(", "", "y,1"])
            status, out, err = run("expand", "--batch", data=lines.encode(encoding))
            answers = [json.loads(line) for line in out.splitlines()]
            self.assertEqual([answer.get("polys") for answer in answers], [["x^2"], None, None, ["y", "1"]])
            self.assertEqual((status, answers[1]["error"]["line"]), (2, 2))
            self.assertIn("line 2, column 2: ", err)

    def test_it_streams_with_a_time_limit_for_each_line(self):
        process = self.start("resultant", "--batch", "--timeout", "0.3")
        process.stdin.write(SLOW.encode() + b"\n")
        self.assertEqual(json.loads(next_line(process.stdout))["error"]["code"], "timeout")
        process.stdin.write(b"y - x, y\n")
        self.assertEqual(json.loads(next_line(process.stdout)), {"polys": ["x"]})


@unittest.skipUnless(os.path.exists(f"/proc/self/task/{os.getpid()}/children"), "needs Linux's /proc")
class Workers(Case):
    def answer(self, process, line):
        process.stdin.write(line.encode() + b"\n")
        return json.loads(next_line(process.stdout))

    def worker(self, process):
        """Its process number, once it has answered a line."""
        while "error" in self.answer(process, "x, x"):
            pass
        return int(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text())

    def test_the_watchdog_ends_one_long_call_and_the_batch_goes_on(self):
        process = self.start("expand", "--batch", "--timeout", "0.1")
        first = self.worker(process)
        for _ in range(10):  # on a busy machine, the deadline may pass before that call begins
            self.assertEqual(self.answer(process, "3^(16*10^7)")["error"]["code"], "timeout")
            if self.worker(process) != first:
                break
        else:
            self.fail("the call was left to finish")
        self.assertRegex(process.communicate()[1], rb"curvealg: line \d+: the time limit")
        self.assertEqual(process.returncode, 3)

    def test_a_killed_worker_costs_one_line(self):
        process = self.start("expand", "--batch", "--memory", "100")
        os.kill(self.worker(process), signal.SIGKILL)
        self.assertEqual(self.answer(process, "y")["error"]["code"], "no_memory")
        self.assertEqual(self.answer(process, "y"), {"polys": ["y"]})

    def test_ctrl_c_ends_both_processes(self):
        process = self.start("resultant", "--batch", "--timeout", "1000",
                             preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        worker = self.worker(process)
        process.stdin.write(SLOW.encode() + b"\n")
        process.send_signal(signal.SIGINT)
        self.assertEqual(json.loads(process.stdout.read())["error"]["code"], "cancelled")
        self.assertEqual((process.wait(), os.path.exists(f"/proc/{worker}")), (-signal.SIGINT, False))

    def test_memory_does_not_grow(self):
        no_quarantine = {"ASAN_OPTIONS": "quarantine_size_mb=0:thread_local_quarantine_size_kb=0"}
        process = self.start("expand", "--batch", "--timeout", "1000",
                             env={**os.environ, **no_quarantine}, stderr=subprocess.DEVNULL)
        sizes, padding = [], " " * 50000
        for lines in (20, 200):
            for i in range(lines):
                self.answer(process, f"2^400000 - 2^400000{'+' * (i % 2)}" + padding)
            sizes.append(sum(int(Path(f"/proc/{number}/statm").read_text().split()[1])
                             for number in (process.pid, self.worker(process))))
        self.assertLess((sizes[1] - sizes[0]) * os.sysconf("SC_PAGE_SIZE"), 4 << 20)


@unittest.skipUnless(shutil.which("parallel"), "needs GNU parallel")
class Spreading(Case):
    def test_it_resumes_with_the_pieces_that_failed(self):
        """The machine list names only this machine. The stand-in for the command fails the piece with x^5."""
        lines = [f"x^{i}" for i in range(2, 9)] + ["("]
        with tempfile.TemporaryDirectory() as folder:
            def spread(*command):
                return subprocess.run([script, "-m", "machines", "-n", "3", "input", "run", *command],
                                      cwd=folder, env={**os.environ, "CURVEALG": "./tool", "HOME": folder},
                                      capture_output=True, text=True, timeout=120)

            script = Path(__file__).resolve().parent.parent / "examples/spread.sh"
            files = {"input": "\n".join(lines), "machines": "2/:\n", "broken": "", "tool": f"""#!/bin/sh
                piece=$(cat); echo >> calls
                case $piece in *5*) [ -e broken ] && exit 137 ;; esac
                echo "$piece" | '{TOOL}' "$@"\n"""}
            for name, text in files.items():
                Path(folder, name).write_text(text)
            Path(folder, "tool").chmod(0o755)
            first = spread("expand", "--vars", "x, y")
            self.assertEqual((first.returncode, first.stdout), (1, ""))
            Path(folder, "broken").unlink()
            second = spread("expand", "--vars", "x, y")
            self.assertEqual([json.loads(line).get("polys") for line in second.stdout.splitlines()],
                             [[line] for line in lines[:-1]] + [None], second.stderr)
            self.assertEqual((second.returncode, Path(folder, "calls").read_text()), (0, "\n" * 4))
            self.assertIn("another input or command", spread("factor").stderr)


if __name__ == "__main__":
    main()
