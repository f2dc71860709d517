"""A million ISO 2709 records in the editor's window."""

import time
from itertools import islice
from pathlib import Path
from statistics import median

from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.files import real_shaped
from tests.benchmarks.harness.processes import in_child, private_memory, require_memory

SMALL = 100
MEMORY_LIMIT = 400
LEARNT = 2_000


def run(bench):
    count = bench.size(1_000_000, 2_000)
    large, small = real_shaped(bench.folder, count), real_shaped(bench.folder, SMALL)
    rounds = [[in_child(opening, file) for file in (large, small)] for _ in range(bench.size(5, 1))]
    times = map(median, zip(*rounds, strict=True))
    yield Ratio(f"First record editable, {count:,} records", f"{SMALL} records", *times, "ms", at_most=2)
    ours = in_child(indexing_speed, large, count)
    theirs = in_child(pymarc_speed, large, min(count, 30_000))
    yield Ratio(f"Indexing {count:,} records", "pymarc reading them", ours, theirs, "records/s", at_least=10)
    require_memory()
    speed, indexed, at_end = in_child(in_window, large, count)
    yield Ratio("The same, behind the window", "pymarc reading them", speed, theirs, "records/s", at_least=10)
    for moment, memory in (("once indexed", indexed), ("on the last record, learning headings", at_end)):
        yield Ratio(
            f"The editor's private memory, {moment}", "the limit", memory, MEMORY_LIMIT, "MB", at_most=1
        )


def opening(file):
    """Milliseconds until the window has taken a typed letter into the first record, and is painted."""
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from vedette.ui.app.application import Application

    start = time.perf_counter()
    application = Application.start([file])
    window = application.windows[-1]
    window.activateWindow()
    application.qt.processEvents()
    before = window.session.record
    QTest.keyClick(QApplication.focusWidget(), "1")
    window.repaint()
    elapsed = time.perf_counter() - start
    assert window.session.key == 0 and window.session.record != before, "the letter did not reach the record"
    _forget(window)
    return elapsed * 1000


def indexing_speed(file, count):
    from vedette.document import Document

    start = time.perf_counter()
    document = Document.open(file)
    document.index()
    elapsed = time.perf_counter() - start
    assert len(document) == count
    document.close()
    return count / elapsed


def pymarc_speed(file, count):
    from pymarc import MARCReader

    with Path(file).open("rb") as stream:
        start = time.perf_counter()
        read = sum(record is not None for record in islice(MARCReader(stream, force_utf8=True), count))
        elapsed = time.perf_counter() - start
    assert read == count
    return count / elapsed


def in_window(file, count):
    """Records indexed a second, then the memory once indexed, and on the last record after some learning."""
    from vedette.editing.seen import seen_file
    from vedette.ui.app.application import Application

    start = time.perf_counter()
    window = Application.start([file]).windows[-1]
    document = window.session.document
    while not document.complete:
        _idle(20)
    speed = count / (time.perf_counter() - start)
    _idle(300)
    assert len(document) == count
    indexed = private_memory()
    window.session.show_record(document.key_at(count - 1))
    window.workspace.record_pane.list.scrollToBottom()
    _idle(300)
    assert window.session.record and window.workspace.record_pane.list.records.rowCount() == count
    while window.session.authorities.learnt(seen_file(*document.opened_from)) < min(LEARNT, count // 4):
        _idle(100)
    at_end = private_memory()
    _forget(window)
    return speed, indexed, at_end


def _idle(milliseconds):
    from PySide6.QtCore import QEventLoop, QTimer

    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def _forget(window):
    """Closes without a question, so that the next start has nothing to recover."""
    window.session.undo_stack.setClean()
    window.close()
