"""Has the open file read in the background, once a link between records needs it."""

from contextlib import suppress

from PySide6.QtCore import QObject, Signal

from vedette.errors import VedetteError
from vedette.record import Record
from vedette.tables import Spec
from vedette.transfer.records import record_links
from vedette.ui.host.host import Host
from vedette.ui.kit.tasks import Cancelled, OncePainted, Task

_SELDOM_LINKED_TO = ("MON", "ANL", None)


class Indexing(QObject):
    """Keeps `session.records` up to date, and has the links judged again when it has read the file."""

    finished = Signal()

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._session = host.session
        self._task: Task[None] | None = None
        self._failed = False
        self._unasked = OncePainted(host.window, self._start_if_needed)
        self._session.changed.connect(self._unasked.request)
        self._session.document_replaced.connect(self._abandon)
        host.closing.connect(self._abandon)

    def start(self) -> None:
        if not (self._task or self._failed or self._session.records.is_current):
            self._task = Task(self._session.records.update, self._finish)

    def _start_if_needed(self) -> None:
        session, document = self._session, self._session.document
        if self._task or session.records.is_current or session.record is None:
            return
        if session.records.is_affordable and len(document) > 1 and _takes_part(session.record, session.spec):
            self.start()

    def _finish(self, task: Task[None]) -> None:
        self._task, self._failed = None, True
        # The window has already said why a file cannot be read to its end.
        with suppress(Cancelled, VedetteError):
            task.result()
            self._failed = False
            if self._session.records.has_inner_links:
                self._session.recheck()
            self.finished.emit()

    def _abandon(self) -> None:
        if self._task:
            self._task.abandon()
        self._task, self._failed = None, False


def _takes_part(record: Record, spec: Spec) -> bool:
    """Whether the record links to another, or is of a type that others usually link to."""
    return spec.rules_for(record).record_type not in _SELDOM_LINKED_TO or any(record_links(record, spec))
