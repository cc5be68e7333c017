"""Times the command beside each installed peer, on the same inputs and one thread each, and then by itself.

Prints one Markdown section for each file in groups/ and in studies/. The exit status is 1 if the command
fails, if its count of roots, terms or the like is not a peer's, or if its answer depends on the threads.
"""
import argparse
import importlib
import os
import sys
from pathlib import Path

import page
from compare import Bench, Store, compare
from machine import BENCH, Machine
from tables import Section

FOLDERS = {path.stem: folder for folder in ("groups", "studies")
           for path in sorted((BENCH / folder).glob("[a-z]*.py"))}
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=list(FOLDERS), metavar="GROUP[:TEXT]",
                        help=f"of {', '.join(FOLDERS)}; with TEXT, only rows whose name holds it")
    parser.add_argument("--tool", type=Path, default=Path("build/curvealg"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=int, default=20, help="CPU seconds for one run")
    parser.add_argument("--reuse", action="store_true", help="take the peers' figures from their last run")
    parser.add_argument("--store", type=Path, default=CACHE / "curvealg-bench", help="where those are kept")
    parser.add_argument("--publish", action="store_true",
                        help="rewrite these groups in docs/benchmarks.md, and its chart")
    options = parser.parse_intermixed_args()
    for wanted in options.groups:
        if wanted.partition(":")[0] not in FOLDERS:
            parser.error(f"there is no group {wanted}")
        if options.publish and ":" in wanted:
            parser.error(f"only whole groups can be published, not {wanted}")
    if not options.tool.is_file():
        parser.error(f"{options.tool} is not built")
    return options


def run_group(bench: Bench, name: str, text: str) -> Section:
    """A group has a list CASES, and a study a function `measure`."""
    module = importlib.import_module(f"{FOLDERS[name]}.{name}")
    section = Section(name, module.__doc__ or "")
    if FOLDERS[name] == "groups":
        compare(bench, section, [case for case in module.CASES if text in case.name])
    else:
        module.measure(bench, section, text)
    print()
    return section


def main() -> int:
    options = parse_arguments()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    tool = options.tool.resolve()
    bench = Bench(Machine(tool.parent / "bench", options.limit), str(tool), options.seed,
                  Store(options.store, options.reuse))
    bench.machine.folder.mkdir(exist_ok=True)
    unsound = []
    for wanted in options.groups:
        name, _, text = wanted.partition(":")
        section = run_group(bench, name, text)
        if not section.sound:
            unsound.append(name)
        elif options.publish:
            page.publish(section)
    if unsound:
        print(f"failed{', and not published' * options.publish}: {', '.join(unsound)}", file=sys.stderr)
    return 1 if unsound else 0


if __name__ == "__main__":
    sys.exit(main())
