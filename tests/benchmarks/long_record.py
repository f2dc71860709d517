"""One very long record: checking it, and typing in its text view."""

import time
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from tests.benchmarks.editing import key, opened, with_zones
from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.processes import in_child

GUIDE = "000 00000n0 m 2200000   45a \n"
# The text of a record with so many faults.
FAULTS = {
    "zones": lambda count: "".join(f"606 ## $a Sujet {rank}\n" for rank in range(count)),
    "subdivisions of one zone": lambda count: (
        "606 ## $3 10000001 $a Ports"
        + "".join(f" $3 {10_000_002 + rank} $x Sujet $n {rank}" for rank in range(count))
    ),
}


def run(bench):
    few = bench.size(2000, 20)
    for name, faults in FAULTS.items():
        small, large = files = [bench.folder / f"{count}.txt" for count in (few, 10 * few)]
        for file in files:
            file.write_text(GUIDE + faults(int(file.stem)), "utf-8")
        times = in_child(checking, large, small, bench.size(5, 1))
        yield Ratio(
            f"`check` on a record with {10 * few:,} faulty {name}", f"{few:,}", *times, "ms", at_most=12
        )
    zones = bench.size(2000, 60)
    times = in_child(typing, with_zones(bench.folder, zones), bench.size(4, 1))
    yield Ratio(f"A key in the text view, on {zones:,} zones", "a key in the form", *times, "ms", at_most=3)


def processor_time(action):
    began = time.process_time()
    action()
    return (time.process_time() - began) * 1000


def checking(large, small, rounds):
    """The command is called in this process, so that its start does not hide its growth."""
    from vedette.cli import main

    def check(file):
        with redirect_stdout(StringIO()) as report, redirect_stderr(StringIO()):
            assert main(["check", "--format", "jsonl", file]) == 1
        assert report.getvalue().count("\n") >= int(Path(file).stem)

    check(small)
    times = [
        [processor_time(lambda file=file: check(file)) for file in (large, small)] for _round in range(rounds)
    ]
    return list(map(median, zip(*times, strict=True)))


def typing(file, rounds):
    """The median time of a letter or a backspace in the same `$7`, in the text view and then in the form."""
    from tests.ui.support import settle
    from vedette.ui.app.application import Application
    from vedette.ui.host.session import Caret

    window, times = opened(Application(), file), {"Ctrl+T": [], "Ctrl+Shift+T": []}
    session = window.session

    def pressed(*keys):
        return processor_time(lambda: (key(*keys), settle()))

    for view, own in islice(cycle(times.items()), 2 * rounds):
        pressed(view)
        session.move_to(Caret(0, 2))
        settle()
        own += [pressed(letter, letter) for letter in "phare" * 2]
        assert "pharephare" in session.zone.first("7")
        own += [pressed("Backspace") for _letter in range(10)]
    session.document.close()
    return list(map(median, times.values()))
