"""An edit of every record of a large file, its undo and its save: the window's pauses, and its memory."""

import time
from statistics import median

from tests.benchmarks.editing import key, opened, timed
from tests.benchmarks.harness import Ratio
from tests.benchmarks.harness.files import real_shaped
from tests.benchmarks.harness.processes import in_child, peak_private_memory, private_memory, require_memory

_BEAT = 5  # milliseconds
_MARK = " (revu)"


def run(bench):
    require_memory()
    count = bench.size(30_000, 70)
    pauses, move, peak, at_first = in_child(editing_all, real_shaped(bench.folder, count), count)
    what = f"Longest pause in an edit of {count:,} records, its undo and its save"
    yield Ratio(what, "moving to the next record", max(pauses.values()), move, "ms", at_most=10)
    yield Ratio("Peak memory in that edit", "the same file just opened", peak, at_first, "MB", at_most=2.5)


class Pauses:
    """For each step, the longest time in ms during which a short timer could not fire."""

    def __init__(self):
        from PySide6.QtCore import Qt, QTimer

        self.longest, self._step, self._last = {}, None, 0.0
        self._timer = QTimer(interval=_BEAT, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._beat)

    def during(self, step, action, done):
        """Runs the event loop as the editor does, until `done()` holds and the window is painted."""
        from PySide6.QtCore import QEventLoop

        from vedette.ui.kit.tasks import Task

        self._step, self._last = step, time.perf_counter()
        self._timer.start()
        action()
        loop = QEventLoop()
        while Task._running or not done():
            loop.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        loop.processEvents()
        self._beat()
        self._timer.stop()

    def _beat(self):
        now = time.perf_counter()
        self.longest[self._step] = max(self.longest.get(self._step, 0), (now - self._last) * 1000)
        self._last = now


def editing_all(file, count):
    """The pauses, the median time of a move, the peak memory, and the memory before the edit."""
    from PySide6.QtWidgets import QApplication

    from tests.ui.support import answering, wait_until
    from vedette.editing.batch import BatchEdit
    from vedette.ui.app.application import Application

    window = opened(Application(), file)
    session, document = window.session, window.session.document
    wait_until(lambda: window.workspace.record_pane.list.records.rowCount() == count, 300)
    at_first = private_memory()
    move = median(timed(lambda: key("Ctrl+PgDown")) for _record in range(60))
    assert session.key == 60

    def describe(dialog):
        dialog.show_edit(
            BatchEdit(text="^(.+)$", replacement=rf"\1{_MARK}", tags="245", codes="a", pattern=True)
        )
        dialog.replace_button.click()

    def journalled(changed):
        """The journal is written on a thread of its own, which competes with the window too."""
        assert len(document.changes()) == changed
        return not (document.journal._wanted.is_set() or document.journal._writing.locked())

    def press(chord):
        window.activateWindow()
        QApplication.processEvents()
        key(chord)

    pauses = Pauses()
    with answering(describe, lambda review: review.apply.click()):
        pauses.during("edit", lambda: press("Ctrl+H"), lambda: journalled(count))
    pauses.during("undo", lambda: press("Ctrl+Z"), lambda: journalled(0))
    pauses.during("redo", lambda: press("Ctrl+Shift+Z"), lambda: journalled(count))
    pauses.during("save", lambda: press("Ctrl+S"), session.undo_stack.isClean)
    peak = peak_private_memory()
    assert document.path.read_bytes().count(_MARK.encode()) >= count
    document.close()
    return pauses.longest, move, peak, at_first
