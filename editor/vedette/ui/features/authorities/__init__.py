"""The store in the window: importing into it, browsing it, and going on without it."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from vedette.i18n import _
from vedette.ui.kit import dialogs

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install(window: "MainWindow") -> None:
    add = window.commands.add
    add("authorities.browse", _("Browse the authorities…"), lambda: _browse(window), "Shift+F3")
    add("authorities.load", _("Load authorities from a file…"), lambda: _load(window), "Ctrl+L")
    if window.session.authorities.on_fault is None:
        window.session.authorities.on_fault = _FaultTeller(window.application.windows).report


def _browse(window: "MainWindow") -> None:
    from vedette.ui.features.authorities.browser import browse

    browse(window)


def _load(window: "MainWindow") -> None:
    from vedette.ui.features.authorities.loading import load_files

    load_files(window)


class _FaultTeller(QObject):
    """A fault shows in the middle of a check, or on a worker: it is told once that is over."""

    _found = Signal(str)

    def __init__(self, windows: list["MainWindow"]) -> None:
        super().__init__()
        self._windows = windows
        self._found.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def report(self, fault: str) -> None:
        self._found.emit(fault)

    def _tell(self, fault: str) -> None:
        text = _(
            "You can go on editing, but links cannot be checked against your authorities. The file is left"
            " as it is. To start a new store, close Vedette, move that file away and load your"
            " authorities again."
        )
        if not self._windows:
            return
        parent = QApplication.activeWindow() or self._windows[-1]
        dialogs.tell(parent, _("The authority store cannot be used"), f"{fault}\n\n{text}")
