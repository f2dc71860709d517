"""python -m tests.benchmarks [NAME…] [--quick]

Each module beside this one is a benchmark: its `run(bench)` yields `Ratio`s.
"""

import argparse
import importlib
import os
import sys
import tempfile
import time
import traceback
from pathlib import Path

from tests.benchmarks.harness import Bench, Unavailable
from tests.benchmarks.harness.report import HEADER, machine, note_row, ratio_row
from tests.support import ROOT


def names():
    files = Path(__file__).parent.glob("*.py")
    return sorted(file.stem for file in files if not file.stem.startswith(("_", "test_")))


def measure(name, quick):
    """Prints a benchmark's rows. True if all its targets are met."""
    met = True
    with tempfile.TemporaryDirectory(prefix="vedette-benchmark-", ignore_cleanup_errors=True) as folder:
        os.environ["VEDETTE_HOME"] = str(Path(folder) / "home")
        try:
            for ratio in importlib.import_module(f"tests.benchmarks.{name}").run(Bench(Path(folder), quick)):
                print(ratio_row(ratio, judged=not quick), flush=True)
                met = met and (quick or ratio.met)
        except Unavailable as reason:
            print(note_row(name, f"not measured: {reason}"), flush=True)
            return False
        except Exception:
            traceback.print_exc()
            print(note_row(name, "failed"), flush=True)
            return False
    return met


def main():
    parser = argparse.ArgumentParser(
        prog="python -m tests.benchmarks", description="Measure speed and memory."
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(names())}; all by default")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, only to see that it all runs")
    arguments = parser.parse_args()
    if unknown := sorted(set(arguments.names) - set(names())):
        parser.error(f"no benchmark is named {', '.join(unknown)}; there are {', '.join(names())}")
    sys.path.insert(0, str(ROOT / "editor"))
    sys.stdout.reconfigure(encoding="utf-8")
    os.environ["VEDETTE_LANG"] = "en"
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    print(machine(), "", HEADER, sep="\n", flush=True)
    met, taken = True, []
    for name in arguments.names or names():
        began = time.monotonic()
        met &= measure(name, arguments.quick)
        taken.append(f"{name} {time.monotonic() - began:.0f}")
    print("\nSeconds taken:", ", ".join(taken))
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
