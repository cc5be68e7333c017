"""Other systems, on one thread. Each times its computation alone, without starting up or reading."""
import re
from typing import Callable, Sequence

from cases import Peer, Result
from inputs import TERM
from machine import BENCH, Machine


def self_timed(machine: Machine, command: Sequence[str], text: str) -> Result:
    """For a program whose last two words of output are its seconds and its count."""
    run = machine.run(command, text)
    seconds, count = run.output.split()[-2:]
    return Result(float(seconds), run.megabytes, int(count))


def driver(name: str, source: str, flags: Sequence[str], arguments: Sequence[str] = (),
           translate: Callable[[str], str] = str) -> Peer:
    """A library, called by a self-timed program in drivers/."""
    def run(machine: Machine, text: str) -> Result:
        program = machine.compile(BENCH / "drivers" / source, *flags, "-lmpfr", "-lgmp")
        return self_timed(machine, [program, *arguments], translate(text))
    return Peer(name, run)


def run_pari(machine: Machine, setup: str, count: str) -> Result:
    script = f'{setup}; start = getabstime(); n = {count}; print(getabstime() - start, "e-3 ", n)\n'
    return self_timed(machine, ["gp", "-qf", "-s", "2G", "-D", "nbthreads=1"], script)


def pari(count: str, digits: int = 15) -> Peer:
    """`count` is an expression in f, the vector of the input's polynomials."""
    def run(machine: Machine, text: str) -> Result:
        # GP cannot parse a very long sum.
        sums = ("vecsum([" + ",".join(TERM.findall(f.strip())) + "])" for f in text.split(","))
        return run_pari(machine, f"default(realprecision, {digits})\nf = [{','.join(sums)}]", count)
    return Peer("PARI", run)


def giac(work: str, count: str, modulus: int = 0) -> Peer:
    """`work` is an expression in f, the list of the input's polynomials, and `count` one in its result r."""
    def run(machine: Machine, text: str) -> Result:
        system = "[" + text.replace("\n", "") + "]" + (f" % {modulus}" if modulus else "")
        report = machine.write("giac.out", "")
        script = (f"threads:=1:; f:={system}:; s:=time():; r:={work}:; d:=time()-s:; n:={count}:; "
                  f'write("{report}",d,n):;')
        megabytes = machine.run(["giac", machine.write("input.giac", script)]).megabytes
        seconds, found = re.findall(r"[dn]:= *\(?([\d.e-]+)", (machine.folder / report).read_text())
        return Result(float(seconds), megabytes, int(found))
    return Peer("Giac", run)


def singular(library: str, work: str) -> Peer:
    """`work` is a statement about the polynomial f in x and y, which sets the count n."""
    def run(machine: Machine, text: str) -> Result:
        script = (f'LIB "{library}.lib"; ring r = 0, (x, y), dp; poly f = {text}; int start = timer; {work}\n'
                  'print(string(timer - start) + "e-3 " + string(n)); quit;\n')
        return self_timed(machine, ["Singular", "-q", "--ticks-per-sec=1000", "--cpus=1"], script)
    return Peer("Singular", run)
