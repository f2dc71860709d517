"""An exception that nothing caught is logged and shown, and the work goes on."""

import sys
import threading
import time
import traceback
from collections import Counter
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMainWindow

from vedette import __version__, paths
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Cancelled

_LOG_SIZE = 1 << 20
_MOST_LOGGED = 5  # of one fault
_QUIET = 30  # seconds after a dialog, during which the status bar speaks instead


def log_path() -> Path:
    return paths.home() / "errors.log"


class ErrorReporter(QObject):
    """Takes over Python's exception hooks, for every thread."""

    _happened = Signal(str, str, bool)

    def __init__(self) -> None:
        super().__init__()
        self._seen: Counter[object] = Counter()
        self._lock = threading.RLock()
        self._quiet_until = 0.0
        # Queued: the fault may come from another thread, or from the middle of painting.
        self._happened.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self._caught
        threading.excepthook = lambda what: self._caught(what.exc_type, what.exc_value, what.exc_traceback)

    def _caught(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if issubclass(kind, Cancelled | SystemExit | KeyboardInterrupt):
            return
        places = tuple((frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(trace))
        with self._lock:
            self._seen[kind, places] += 1
            times = self._seen[kind, places]
            details = "".join(traceback.format_exception(kind, error, trace)) if times <= _MOST_LOGGED else ""
            if details:
                _log(details)
        self._happened.emit(str(error) if isinstance(error, VedetteError) else "", details, times == 1)

    def _show(self, cause: str, details: str, first: bool) -> None:
        window = QApplication.activeWindow()
        if first and time.monotonic() >= self._quiet_until:
            text = _(
                "The last action may not have finished. Your work is still here: check it, and save. "
                "To report the fault, send the file {file}."
            ).format(file=log_path())
            self._quiet_until = float("inf")
            try:
                dialogs.tell(window, _("Unexpected error"), f"{cause}\n\n{text}".strip(), details)
            finally:
                self._quiet_until = time.monotonic() + _QUIET
        elif isinstance(window, QMainWindow):
            window.statusBar().showMessage(_("Unexpected error. See {file}.").format(file=log_path()), 12_000)


def _log(details: str) -> None:
    path, now = log_path(), datetime.now().isoformat(" ", "seconds")
    import platform

    entry = f"--- {now}, Vedette {__version__}, {platform.platform()}\n{details}\n"
    with suppress(OSError):
        if path.stat().st_size > _LOG_SIZE:
            path.replace(path.with_suffix(".old.log"))
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="backslashreplace") as stream:
            stream.write(entry)
    if sys.stderr:  # a windowed program on Windows has none
        with suppress(OSError, ValueError):
            sys.stderr.write(entry)
