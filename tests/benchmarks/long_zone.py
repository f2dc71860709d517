"""Entering a zone of 500 subfields, against one of 10."""

import time
from pathlib import Path
from statistics import median

from tests.benchmarks.editing import key, opened
from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.processes import in_child

SIZES = (10, 500)
ZONES = {
    "a note": lambda size: "331 ## " + " ".join(f"$a Titre {number}" for number in range(size)),
    "a linked subject": lambda size: (
        "606 ## $3 90000001 $a Ports" + " $3 90000002 $x Histoire" * (size // 2 - 1)
    ),
}


def run(bench):
    for name, (short, long) in in_child(entering, bench.folder, bench.size(15, 1)).items():
        yield Ratio(
            f"Entering {name} of {SIZES[1]} subfields", f"{SIZES[0]} subfields", long, short, "ms", at_most=10
        )


def entering(folder, rounds):
    """Median processor times until the zone is painted. The two sizes take turns, each in its own window."""
    from tests.ui.support import GUIDES, settle
    from vedette.ui.app.application import Application

    application, results = Application(), {}
    for rank, (name, line) in enumerate(ZONES.items()):
        windows, times = [], ([], [])
        for size in SIZES:
            path = Path(folder) / f"{rank}-{size}.txt"
            path.write_text(f"000 {GUIDES['IMP']}\n245 1# $a Titre\n{line(size)}\n", "utf-8")
            windows.append(opened(application, path))
        for _round in range(rounds):
            for window, size, taken in zip(windows, SIZES, times, strict=True):
                window.activateWindow()
                settle()
                began = time.process_time()
                key("Ctrl+Down")
                settle()
                taken.append((time.process_time() - began) * 1000)
                assert len(window.session.zone.subfields) == size
                key("Ctrl+Up")
        for window in windows:
            window.session.document.close()
        results[name] = tuple(map(median, times))
    return results
