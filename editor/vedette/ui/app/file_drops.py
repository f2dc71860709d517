"""Files dropped on a window, or handed over by the macOS Finder."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QDropEvent, QFileOpenEvent
from PySide6.QtWidgets import QApplication, QWidget

from vedette.ui.kit.looks import QT_ARGUMENTS


class FileDrops(QObject):
    """It watches the native window, so as to come before a text box that would take the file's name."""

    _dropped = Signal(object)

    def __init__(self, window: QWidget, open_file: Callable[[Path], object]) -> None:
        super().__init__(window)
        self._open_file = open_file
        # Queued: the file manager waits for the drop to end, and opening may ask a question.
        self._dropped.connect(self._open, Qt.ConnectionType.QueuedConnection)
        window.setAcceptDrops(True)
        window.windowHandle().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):
            return False
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if not paths:
            return False
        # Never a move, after which the file manager would delete the file.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(event.dropAction() == Qt.DropAction.CopyAction)
        if event.type() == QEvent.Type.Drop and event.isAccepted():
            self._dropped.emit(paths)
        return True

    def _open(self, paths: list[Path]) -> None:
        for path in paths:
            self._open_file(path)


class FinderApplication(QApplication):
    """A subclass, because a filter on the application would see every event of every widget."""

    file_given = Signal(object)

    def __init__(self) -> None:
        super().__init__(QT_ARGUMENTS)
        self._early: list[Path] | None = []

    def hand_files_to(self, open_file: Callable[[Path], object]) -> None:
        """Those too that came while the editor was starting."""
        self.file_given.connect(open_file)
        early, self._early = self._early or [], None
        for path in early:
            open_file(path)

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and event.file()):
            return super().event(event)
        (self.file_given.emit if self._early is None else self._early.append)(Path(event.file()))
        return True
