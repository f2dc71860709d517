"""Work that grows with a file or the store runs here, off the interface thread."""

import gc
import sys
import threading
from collections.abc import Callable
from functools import cache
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QWidget

from vedette.errors import VedetteError
from vedette.ui.kit.waiting import Wait

T = TypeVar("T")
_PATIENCE = 0.05  # seconds for which a wait blocks the window outright
_LONGEST_SEARCH = 2.5  # seconds that a key waits for the search on which it acts
# Python's thread switch interval, in seconds. Painting calls into Python often, and each call may wait this
# long for a busy worker.
_TURN = 0.0002


class Cancelled(Exception):
    """The user has stopped the work."""


class Progress:
    """Passed to background work, which calls it with the share done. It raises Cancelled to stop it."""

    def __init__(self) -> None:
        self.share = 0.0
        self._stop = threading.Event()

    def __call__(self, share: float) -> None:
        self.share = share
        # Work that is done cannot be cancelled any more.
        if share < 1 and self.cancelled():
            raise Cancelled

    def cancel(self) -> None:
        self._stop.set()

    def cancelled(self) -> bool:
        return self._stop.is_set()


class Task(QObject, Generic[T]):
    """Runs `work` on a thread, then `then(task)` on the interface thread, unless it was abandoned."""

    _ended = Signal()
    _running: ClassVar[set["Task[object]"]] = set()

    def __init__(
        self, work: Callable[[Progress], T], then: Callable[["Task[T]"], object] | None = None
    ) -> None:
        super().__init__()
        self.progress = Progress()
        self._work, self._then = work, then
        self._abandoned = False
        self._results: list[T] = []
        self._error: BaseException | None = None
        self._over = threading.Event()
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        Task._running.add(self)  # type: ignore[arg-type]
        sys.setswitchinterval(_TURN)
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    @classmethod
    def any_running(cls) -> bool:
        return bool(cls._running)

    @property
    def finished(self) -> bool:
        return self._over.is_set()

    @property
    def failed(self) -> bool:
        return self._error is not None and not isinstance(self._error, Cancelled)

    def result(self) -> T:
        """What the work returned; raises what it raised."""
        if self._error:
            raise self._error
        return self._results[0]

    def abandon(self) -> None:
        self._then, self._abandoned = None, True
        self.progress.cancel()

    def wait(self, seconds: float | None) -> bool:
        """Block for so long at most, and deliver at once if the work ends meanwhile."""
        if self._over.wait(seconds):
            self._call_back()
        return self.finished

    def _run(self) -> None:
        try:
            self._results.append(self._work(self.progress))
        except BaseException as error:
            self._error = error
        self._over.set()
        self._ended.emit()

    def _deliver(self) -> None:
        # If the worker let go of this task last, Qt's objects would be destroyed on its thread, and crash.
        self._thread.join()
        Task._running.discard(self)
        # Nobody will ask for the result of abandoned work, but a bug in it must still be seen.
        if self._abandoned and self._error and not isinstance(self._error, Cancelled | VedetteError):
            raise self._error
        self._call_back()

    def _call_back(self) -> None:
        then, self._then = self._then, None
        if then:
            then(self)


class Latest:
    """Runs short searches in the background, and delivers only the result of the newest."""

    def __init__(self) -> None:
        self._task: Task[Any] | None = None

    def run(self, work: Callable[[], T], then: Callable[[T], object]) -> None:
        self.abandon()
        self._task = Task(lambda _progress: work(), lambda task: then(task.result()))

    def finish(self) -> None:
        """Deliver now, so that a key that acts on the result is not lost."""
        if self._task:
            self._task.wait(_LONGEST_SEARCH)

    def abandon(self) -> None:
        if self._task:
            self._task.abandon()
            self._task = None


class OncePainted(QObject):
    """Starts unasked work, but not before the window is painted: a worker would slow its opening."""

    def __init__(self, window: QWidget, start: Callable[[], object]) -> None:
        super().__init__(window)
        self._window, self._start = window, start

    def request(self) -> None:
        handle = self._window.windowHandle()
        if handle and self._window.isVisible() and not handle.isExposed():
            handle.installEventFilter(self)
        else:
            self._start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Expose:
            watched.removeEventFilter(self)
            QTimer.singleShot(0, self, self._start)
        return False


@cache
def collect_garbage_here(application: QObject) -> None:
    """Collect garbage on the interface thread only: destroying a widget on a worker would crash."""
    gc.disable()
    timer = QTimer(application, interval=1000)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    counts, thresholds = gc.get_count(), gc.get_threshold()
    due = [generation for generation in range(3) if counts[generation] > thresholds[generation]]
    if due:
        gc.collect(due[-1])


def run_and_wait(parent: QWidget, title: str, work: Callable[[Progress], T]) -> T:
    """Work that the user waits for, with progress and cancel if it lasts. May raise Cancelled."""
    task = Task(work)
    if not task.wait(_PATIENCE):
        wait = Wait(parent.window(), title, task.progress.cancel)
        wait.run(lambda: task.finished, lambda: task.failed, lambda: task.progress.share)
        task.wait(None)
    return task.result()
