"""The store in the window: importing into it, browsing it, and going on without it."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from vedette.i18n import _
from vedette.ui.host.host import Application, Host
from vedette.ui.kit import dialogs


def install(host: Host) -> None:
    add = host.actions.add
    add("authorities.browse", _("Browse the authorities…"), lambda: _browse(host), "Shift+F3")
    add("authorities.load", _("Load authorities from a file…"), lambda: _load(host), "Ctrl+L")
    if host.session.authorities.on_fault is None:
        host.session.authorities.on_fault = _FaultTeller(host.application).report


def _browse(host: Host) -> None:
    from vedette.ui.features.authorities.browser import browse

    browse(host)


def _load(host: Host) -> None:
    from vedette.ui.features.authorities.loading import load_files

    load_files(host)


class _FaultTeller(QObject):
    """The store can fail in the middle of a check, or on a worker. The user is told afterwards."""

    _found = Signal(str)

    def __init__(self, application: Application) -> None:
        super().__init__()
        self._application = application
        self._found.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def report(self, fault: str) -> None:
        self._found.emit(fault)

    def _tell(self, fault: str) -> None:
        text = _(
            "You can go on editing, but links cannot be checked against your authorities. The file is left"
            " as it is. To start a new store, close Vedette, move that file away and load your"
            " authorities again."
        )
        if not (hosts := self._application.hosts()):
            return
        parent = QApplication.activeWindow() or hosts[-1].window
        dialogs.tell(parent, _("The authority store cannot be used"), f"{fault}\n\n{text}")
