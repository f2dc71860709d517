"""The store in the window: filling it, browsing it, and going on without it."""

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication

from vedette.i18n import _
from vedette.record.numbers import PRACTICE_PREFIX, number_of
from vedette.ui.features.authorities.control import SourcesControl
from vedette.ui.features.authorities.learning import BackgroundLearning
from vedette.ui.features.authorities.pending import PendingLinks
from vedette.ui.host.host import Application, Host
from vedette.ui.kit import dialogs

PRACTICE_SETTING = "practice_authorities"
_GLANCE = 500  # milliseconds between two looks at the store


def install(host: Host) -> None:
    add, sources = host.actions.add, host.session.authorities
    if sources.on_fault is None:
        sources.on_fault = _FaultTeller(host.application).report
    control, learning = SourcesControl(host), BackgroundLearning(host)
    learning.learnt.connect(control.count)
    host.add_toolbar_control(control)
    host.add_suggestions(PendingLinks(host))

    def browse() -> None:
        from vedette.ui.features.authorities import browser

        browser.browse(host)

    def load() -> None:
        from vedette.ui.features.authorities import loading

        loading.load_files(host)

    def learn() -> None:
        from vedette.ui.features.authorities import loading

        loading.learn_files(host)

    add("authorities.sources", _("Where headings come from…"), control.open_menu, "Ctrl+F3")
    add("authorities.browse", _("Browse the authorities…"), browse, "Shift+F3")
    add("authorities.load", _("Load authorities from a file…"), load, "Ctrl+L")
    add("authorities.learn", _("Learn the headings of other files…"), learn)
    add("authorities.forget", _("Forget the seen headings…"), learning.forget)
    _add_practice_switch(host)
    timer = QTimer(host, interval=_GLANCE)
    timer.timeout.connect(lambda: _catch_up(host))
    timer.start()
    host.closing.connect(timer.stop)


def _catch_up(host: Host) -> None:
    """Another program, such as `vedette authorities import`, may have changed the store."""
    # A recheck would drop the preview of the highlighted hit, so it waits until that is gone.
    if host.session.proposal is None and host.session.authorities.catch_up():
        host.application.recheck()


def _add_practice_switch(host: Host) -> None:
    """The practice set is made up, so a real file gets it only when the user asks."""
    session, settings = host.session, host.application.settings

    def follow() -> None:
        document = session.document
        first = document.record(document.key_at(0)) if len(document) else None
        in_sample = bool(first and (number_of(first.identifier) or "").startswith(PRACTICE_PREFIX))
        switch.setChecked(settings.flag(PRACTICE_SETTING))
        session.authorities.offers_practice = in_sample or switch.isChecked()

    def choose() -> None:
        settings.set(**{PRACTICE_SETTING: switch.isChecked()})
        host.application.recheck()

    switch = host.actions.add(
        "authorities.practice", _("Offer the practice authorities"), choose, checked=False
    )
    session.document_replaced.connect(follow)
    session.rules_changed.connect(follow)
    follow()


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
